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

    /// <summary>How long a Prompt or a WaitFor may take, or empty for no limit.</summary>
    public string Timeout { get; internal set; } = "";

    /// <summary>The file that the row is from, if any.</summary>
    internal string? Source { get; set; }

    /// <summary>Its place among the rows of its protocol, from 1.</summary>
    internal int Index { get; init; }

    /// <summary>Whether it is part of a method in which a number may come again, as in each copy of a sheet.</summary>
    internal bool KeepsNumber { get; init; }

    /// <summary>For a step that runs a script: what only the caller of the run understands.</summary>
    internal object? Script { get; init; }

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

    public override string ToString() => $"{Device} {Action} {Value}".Trim();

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
