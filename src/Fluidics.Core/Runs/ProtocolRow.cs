namespace Fluidics.Runs;

/// <summary>One row of a protocol, in the same form however the sheet was saved.</summary>
public sealed class ProtocolRow
{
    internal ProtocolRow(int row, string at, string device, string action, string value, string note = "") =>
        (Row, At, Device, Action, Value, Note) = (row, at, device, action, value, note);

    /// <summary>The number that a spreadsheet shows beside the row.</summary>
    public int Row { get; }

    /// <summary>A time from the start, <c>+5s</c> for a time after the row above, or empty.</summary>
    public string At { get; }

    public string Device { get; }

    public string Action { get; }

    public string Value { get; }

    public string Note { get; }

    /// <summary>The time in <see cref="At"/>, once it has been read.</summary>
    internal TimeSpan Time { get; init; }

    internal bool IsAbsolute { get; init; }

    /// <summary>The cell after Value, where nothing but a bare comma parts the two.</summary>
    internal string? Neighbour { get; init; }

    /// <summary>Whether the reader has already found fault with the value.</summary>
    internal bool HasBadValue { get; init; }

    public override string ToString() => $"{Device} {Action} {Value}".TrimEnd();
}
