namespace Fluidics.Lines;

public enum LineParity
{
    None,
    Odd,
    Even,
}

public enum LineStopBits
{
    One = 1,
    Two = 2,
}

/// <summary>Whether the adapter sends back every byte that it is given, as two-wire RS-485 adapters may.</summary>
public enum EchoMode
{
    Auto,
    On,
    Off,
}

/// <summary>How bytes are framed on a line. Every supported device uses eight data bits and no handshake.</summary>
internal sealed record LineSettings(
    int BaudRate,
    LineParity Parity = LineParity.None,
    LineStopBits StopBits = LineStopBits.One
)
{
    /// <summary>How long the wire takes to carry this many characters.</summary>
    public TimeSpan WireTime(double characters) =>
        Durations.Seconds(characters * (9 + (Parity == LineParity.None ? 0 : 1) + (int)StopBits) / BaudRate);

    public override string ToString() => $"{BaudRate} 8{Parity.ToString()[0]}{(int)StopBits}";
}
