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

    /// <summary>Another run is using the valve or the pump.</summary>
    DeviceInUse,

    /// <summary>A run fell further behind than it was allowed to.</summary>
    RunLate,

    /// <summary>No run of this user fits, or several do.</summary>
    RunNotFound,

    /// <summary>The change would break an interlock of the rig.</summary>
    Interlock,

    /// <summary>A prompt was not answered, or what a run waited for did not come, within the row's Timeout.</summary>
    WaitTimeout,

    /// <summary>A script block of a run had an error.</summary>
    ScriptFailed,
}
