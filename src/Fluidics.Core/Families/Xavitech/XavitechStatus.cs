namespace Fluidics.Xavitech;

/// <summary>A pump's settings. The protocol has no way to ask whether it is pumping.</summary>
public sealed class XavitechStatus
{
    internal XavitechStatus(FluidDevice pump, int maxCurrent, int storedMaxCurrent, int strokeDelay) =>
        (Device, Firmware, MaxCurrent, StoredMaxCurrent, StrokeDelay) = (
            pump.Name,
            pump.Firmware!,
            maxCurrent,
            storedMaxCurrent,
            strokeDelay
        );

    public string Device { get; }

    /// <summary>The version, such as 35.0, or the code of a firmware that the manual does not name.</summary>
    public string Firmware { get; }

    /// <summary>The limit in force, from 1 to 255.</summary>
    public int MaxCurrent { get; }

    /// <summary>The limit that the pump takes at power-on and after a reset.</summary>
    public int StoredMaxCurrent { get; }

    /// <summary>Larger is slower. The maker gives no unit.</summary>
    public int StrokeDelay { get; }

    public override string ToString() => $"Max current {MaxCurrent}, stroke delay {StrokeDelay}";
}
