using System.Globalization;

namespace Fluidics.Lines;

public enum TraceDirection
{
    Sent,
    Received,

    /// <summary>Received, but not the reply: noise, another unit's frame, or a reply that came too late.</summary>
    Discarded,

    /// <summary>No bytes: a timeout, a lost port or a reopened one.</summary>
    Note,
}

/// <summary>One frame on the wire, or one event of the line.</summary>
public sealed class TraceEntry
{
    internal TraceEntry(
        DateTime time,
        string device,
        string port,
        TraceDirection direction,
        ByteString bytes,
        string text
    ) => (Time, Device, Port, Direction, Bytes, Text) = (time, device, port, direction, bytes, text);

    public DateTime Time { get; }

    /// <summary>The time as ISO 8601 text, which keeps its fractions of a second in a CSV file.</summary>
    public string Timestamp => Time.ToString("o", CultureInfo.InvariantCulture);

    public string Device { get; }

    public string Port { get; }

    public TraceDirection Direction { get; }

    public ByteString Bytes { get; }

    /// <summary>The frame, decoded.</summary>
    public string Text { get; }

    public override string ToString() => $"{Device} {Direction} {Text}";
}
