namespace Fluidics.Modbus;

/// <summary>The exception codes of the Modbus standard.</summary>
internal static class ModbusCodes
{
    public const byte IllegalFunction = 1;
    public const byte IllegalAddress = 2;
    public const byte IllegalValue = 3;

    /// <summary>Some gateways also send this when the unit's reply was garbled.</summary>
    public const byte DeviceFailure = 4;

    /// <summary>The request was taken, and is still being worked on.</summary>
    public const byte Acknowledge = 5;

    /// <summary>The request was not taken. A gateway sends this while its queue is full.</summary>
    public const byte Busy = 6;

    /// <summary>A gateway has no way to the unit, and did not pass the request on.</summary>
    public const byte NoPath = 0x0A;

    /// <summary>A gateway passed the request on, and has given up waiting for the reply.</summary>
    public const byte NoAnswer = 0x0B;

    /// <summary>Whether a failure came with this code.</summary>
    public static bool Has(this FluidException error, byte code) => error.DeviceCode == Numbers.Format(code);

    /// <summary>Whether a device has said that it lacks the function or the registers that were asked for.</summary>
    public static bool SaysNoSuchRegister(this FluidException error) =>
        error.Error == FluidError.DeviceRefused
        && (error.Has(IllegalFunction) || error.Has(IllegalAddress) || error.Has(IllegalValue));

    public static string Describe(byte code) =>
        $"exception {code}"
        + code switch
        {
            IllegalFunction => " (illegal function)",
            IllegalAddress => " (illegal data address)",
            IllegalValue => " (illegal data value)",
            DeviceFailure => " (device failure)",
            Acknowledge => " (acknowledge)",
            Busy => " (device busy)",
            NoPath => " (the gateway has no path to the unit)",
            NoAnswer => " (the unit did not answer the gateway)",
            _ => "",
        };
}
