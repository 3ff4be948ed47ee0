namespace Fluidics.Runs;

/// <summary>One row of a protocol, in the same form however the sheet was saved.</summary>
public sealed class ProtocolRow
{
    private string? _at;

    internal ProtocolRow(int row, string at, string device, string action, string value, string note = "") =>
        (Row, _at, Device, Action, Value, Note) = (row, at, device, action, value, note);

    /// <summary>The number that a spreadsheet shows beside the row.</summary>
    public int Row { get; }

    /// <summary>A time from the start, <c>+5s</c> for a time after the row above, or empty.</summary>
    public string At =>
        _at
        ?? (
            IsAbsolute ? Durations.Format(Time)
            : Time > TimeSpan.Zero ? "+" + Durations.Format(Time)
            : ""
        );

    public string Device { get; private set; }

    public string Action { get; private set; }

    public string Value { get; private set; }

    public string Note { get; }

    /// <summary>The row's <c>Timeout</c> cell as text, or empty.</summary>
    public string Timeout { get; internal set; } = "";

    /// <summary>The time in <see cref="At"/>, once it has been read.</summary>
    internal TimeSpan Time { get; private set; }

    internal bool IsAbsolute { get; private set; }

    /// <summary>The cell after Value, where nothing but a bare comma parts the two.</summary>
    internal string? Neighbour { get; init; }

    /// <summary>True for a comment, a repeated header or a disabled row, until the sheet has dropped it.</summary>
    internal bool IsLeftOut { get; init; }

    /// <summary>What the row holds that seems meant to act and does not, until the sheet has warned of it.</summary>
    internal IReadOnlyList<SheetWarning>? Warnings { get; init; }

    /// <summary>Whether the reader has already found fault with the value.</summary>
    internal bool HasBadValue { get; private set; }

    public override string ToString() => $"{Device} {Action} {Value}".TrimEnd();

    /// <summary>
    /// Takes the cells as they were read. It is done in place, since the objects that a long sheet keeps are most of
    /// its cost.
    /// </summary>
    internal void Settle(TimeSpan time, bool isAbsolute, string action, string value, bool hasBadValue) =>
        (_at, Time, IsAbsolute, Action, Value, HasBadValue) = (null, time, isAbsolute, action, value, hasBadValue);

    /// <summary>The same row with its device's name in another letter case.</summary>
    internal ProtocolRow For(string device)
    {
        var copy = (ProtocolRow)MemberwiseClone();
        copy.Device = device;
        return copy;
    }
}
