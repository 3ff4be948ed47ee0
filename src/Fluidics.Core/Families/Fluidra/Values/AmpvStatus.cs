namespace Fluidics.Fluidra;

/// <summary>All seven input registers of a valve, read at one moment.</summary>
public sealed class AmpvStatus
{
    private const int PortSwitches = 0x3F;

    private readonly ushort[] _inputs;

    internal AmpvStatus(string device, ushort[] inputs) => (Device, _inputs) = (device, inputs);

    public string Device { get; }

    public AmpvMode Mode => State.Mode;

    public bool IsPumpOn => State.IsPumpOn;

    /// <summary>The valve stays in Filtration until it is powered off and on.</summary>
    public bool HasError => State.HasError;

    /// <summary>The alarms that are active now.</summary>
    public AmpvAlarms Alarms => (AmpvAlarms)_inputs[1];

    public AmpvInputs Inputs => (AmpvInputs)_inputs[2];

    public int HoursSinceBackwash => _inputs[3];

    public int HoursToBackwash => _inputs[4];

    public int HoursSinceWaste => _inputs[5];

    /// <summary>The valve's estimate for its enclosure. Read as signed, so that frost is not 65,535 degrees.</summary>
    public int TemperatureCelsius => (short)_inputs[6];

    internal AmpvState State => new(_inputs[0]);

    /// <summary>Whether the switch of the port that the status names is closed, and no other port's is.</summary>
    internal bool IsConfirmedBySwitch => Mode < AmpvMode.InTransit && (_inputs[2] & PortSwitches) == 1 << (int)Mode;

    public override string ToString()
    {
        var error = HasError ? ", error: power it off and on" : "";
        var alarms = Alarms == AmpvAlarms.None ? "" : $" ({Alarms})";
        return $"{Mode}, pump {(IsPumpOn ? "on" : "off")}{error}{alarms}";
    }
}
