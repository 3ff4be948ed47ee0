namespace Fluidics;

/// <summary>The kinds of failure. A cmdlet's error id starts with the name of one.</summary>
public enum FluidError
{
    InvalidArgument,
    InvalidFile,
    DeviceNotFound,
    PortNotFound,
    PortBusy,
    PortAccessDenied,
    ConnectionLost,
    NoReply,
    BadReply,
    WrongDevice,
    DeviceRefused,
    DeviceFault,
    OutcomeUnknown,
    VerifyFailed,
    MoveTimeout,
    AddressInUse,
    NotSupported,
    ReadOnly,

    /// <summary>A stop or a disconnect from elsewhere ended the work.</summary>
    OperationStopped,
}
