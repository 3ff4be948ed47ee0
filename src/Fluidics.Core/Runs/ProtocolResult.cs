namespace Fluidics.Runs;

public enum RowStatus
{
    /// <summary>The device confirmed the action.</summary>
    Confirmed,

    /// <summary>The device refused it, or reported that it did not succeed.</summary>
    Failed,

    /// <summary>It may have been sent, and nothing tells whether it ran.</summary>
    InDoubt,

    /// <summary>The run ended in a wait, or in another row that can be begun again with nothing done twice.</summary>
    Interrupted,
}

/// <summary>What became of one row. Times count from the start of the run.</summary>
public sealed class ProtocolResult
{
    internal static readonly TimeSpan LateAfter = TimeSpan.FromMilliseconds(20);

    internal ProtocolResult(int run, int pass, ProtocolRow row, TimeSpan planned)
    {
        (Run, Pass, Planned, Source) = (run, pass, planned, row.Source);
        (Row, Device, Action, Value, Note) = (row.Row, row.Device, row.Action, row.Value, row.Note);
    }

    public int Row { get; }

    public string Device { get; }

    public string Action { get; }

    public string Value { get; }

    /// <summary>When the row was due.</summary>
    public TimeSpan Planned { get; }

    public TimeSpan Started { get; internal set; }

    /// <summary>Null unless the device confirmed the action.</summary>
    public TimeSpan? Confirmed { get; internal set; }

    public TimeSpan Lateness => Started - Planned;

    /// <summary>Whether the row started more than 20 ms after it was due.</summary>
    public bool IsLate => Lateness > LateAfter;

    public RowStatus Status { get; internal set; } = RowStatus.InDoubt;

    public string Note { get; }

    /// <summary>Counts the repeats, from 1.</summary>
    public int Pass { get; }

    /// <summary>Counts the runs in one journal, from 1.</summary>
    public int Run { get; }

    /// <summary>The local date and time at which the row started.</summary>
    public DateTime Time { get; internal set; }

    /// <summary>The same time in ISO 8601, which a CSV file keeps whole in every culture.</summary>
    public string Timestamp => Time.ToString("o", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Why the row was not confirmed, where that is known.</summary>
    public string? Error { get; internal set; }

    /// <summary>The name of the last Section row at or above this one. Empty if there is none.</summary>
    public string Section { get; internal init; } = "";

    /// <summary>The file that <see cref="Row"/> counts in. Null for a row that came from none.</summary>
    public string? Source { get; }

    /// <summary>The place of the row in the whole run, from 1, through all its files and passes.</summary>
    public long Step { get; internal init; }

    /// <summary>
    /// What a dose has given, calculated from the rig's flow. Null for other rows, and where it has none.
    /// </summary>
    public double? Microliters { get; private set; }

    public override string ToString() =>
        $"Row {Row}{(Pass > 1 ? $" of pass {Pass}" : "")} ({$"{Device} {Action} {Value}".Trim()})";

    internal void Add(double? microliters) =>
        Microliters = microliters is { } more ? Math.Round((Microliters ?? 0) + more, 4) : Microliters;
}
