namespace Fluidics.Fluidra;

/// <summary>The pump relay, and who switches it.</summary>
public sealed class AmpvPumpStatus
{
    internal AmpvPumpStatus(string device, bool isManual, bool isPumpOn) =>
        (Device, IsManual, IsPumpOn) = (device, isManual, isPumpOn);

    public string Device { get; }

    /// <summary>The relay follows Modbus alone: the valve does not stop the pump for a move.</summary>
    public bool IsManual { get; }

    public bool IsPumpOn { get; }
}
