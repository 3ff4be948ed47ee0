using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>Where a valve answers after a change of its address or line settings.</summary>
public sealed class AmpvLocation
{
    internal AmpvLocation(Ampv valve, string? pending)
    {
        (Device, SerialNumber, Port, Address) = (valve.Name, valve.SerialNumber!, valve.Port, valve.Address!.Value);
        (BaudRate, Parity, StopBits, Pending) = (valve.BaudRate, valve.Parity, valve.StopBits, pending);
    }

    public string Device { get; }

    public string SerialNumber { get; }

    public string Port { get; }

    public int Address { get; }

    public int BaudRate { get; }

    public LineParity Parity { get; }

    public LineStopBits StopBits { get; }

    /// <summary>The valve has stored the change, but answers as before until it is powered off and on.</summary>
    public bool NeedsPowerCycle => Pending is not null;

    /// <summary>What the user must know when <see cref="NeedsPowerCycle"/>.</summary>
    internal string? Pending { get; }
}
