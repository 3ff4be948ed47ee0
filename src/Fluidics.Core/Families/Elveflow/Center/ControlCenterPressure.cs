namespace Fluidics.Elveflow;

/// <summary>What a pressure controller reads.</summary>
public sealed class ControlCenterPressure
{
    internal ControlCenterPressure(string device, string serialNumber, double millibar) =>
        (Device, SerialNumber, Millibar) = (device, serialNumber, millibar);

    public string Device { get; }

    public string SerialNumber { get; }

    public double Millibar { get; }

    public override string ToString() => $"{SerialNumber} {Numbers.Format(Millibar)} mbar";
}
