namespace Fluidics.Runs;

internal enum RunOutcome
{
    /// <summary>The journal has no end for the run: it is still going, or its process died.</summary>
    Unfinished,
    Completed,
    Faulted,
    Cancelled,
}

internal sealed record JournalDevice(
    string Name,
    string Type,
    string Port,
    string SerialNumber,
    string Firmware,
    string Status
);

/// <summary>
/// A part of a device that left its last state at <paramref name="Left"/> and was confirmed in this one
/// <paramref name="At"/>.
/// </summary>
internal sealed record StateChange(string Device, PartState State, TimeSpan Left, TimeSpan At);

/// <param name="Problem">Null when the device reached its safe state.</param>
internal sealed record SafeResult(string Device, string? Problem);

/// <summary>What a journal says of one run, apart from its rows.</summary>
internal sealed class JournalRun(int number, DateTimeOffset start)
{
    private const int MostWarnings = 20;

    public int Number => number;

    public DateTimeOffset Start => start;

    public string Protocol { get; init; } = "";

    public long RowCount { get; init; }

    public int Repeat { get; init; } = 1;

    public int? StartRow { get; init; }

    public TimeSpan ExpectedTime { get; init; }

    public bool IsRehearsal { get; init; }

    /// <summary>False for a journal of a release that had no -Resume.</summary>
    public bool IsResumable { get; init; }

    /// <summary>The same for runs of the same rows.</summary>
    public string Fingerprint { get; init; } = "";

    /// <summary>Whether it went on where an earlier run ended.</summary>
    public bool IsResumed { get; init; }

    public long FirstStep { get; init; } = 1;

    /// <summary>How many Section rows all passes of its protocol have.</summary>
    public long SectionCount { get; init; }

    /// <summary>When it was suspended, and when it went on, if it did.</summary>
    public List<(TimeSpan From, TimeSpan? To)> Suspensions { get; } = [];

    public List<JournalDevice> Devices { get; } = [];

    public List<SafeResult> SafeStates { get; } = [];

    /// <summary>The first warnings of the run, each with its time.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>How many more there were.</summary>
    public int MoreWarnings { get; private set; }

    public RunOutcome Outcome { get; set; }

    /// <summary>The time of the last event.</summary>
    public TimeSpan Duration { get; set; }

    /// <summary>The row after the last one confirmed; null after the last of all.</summary>
    public int? NextRow { get; set; }

    public ProtocolResult? LastRow { get; set; }

    /// <summary>A dose whose feed was about to start, and of which no flow has been recorded since.</summary>
    public (TimeSpan At, ProtocolResult Row)? OpenFeed { get; set; }

    /// <summary>Each flow that is no dose and has not been recorded to end. Only its beginning is known.</summary>
    public List<Flow> OpenFlows { get; } = [];

    /// <summary>Whether lines were lost, because the journal was replaced during the run.</summary>
    public bool HasGap { get; set; }

    /// <summary>When and why the run was stopped early.</summary>
    public (TimeSpan At, string Message)? Stop { get; set; }

    public void Warn(TimeSpan at, string message)
    {
        if (Warnings.Count < MostWarnings)
        {
            Warnings.Add($"At {Elapsed.Exact(at)}: {message}");
        }
        else
        {
            MoreWarnings++;
        }
    }

    /// <summary>What the user must know about a run that did not end well, a sentence or two each.</summary>
    public IEnumerable<string> Findings()
    {
        if (Outcome == RunOutcome.Completed)
        {
            yield break;
        }

        if (Stop is var (at, message))
        {
            yield return $"The run stopped at {Elapsed.Exact(at)}. {message}";
        }

        if (Outcome == RunOutcome.Unfinished)
        {
            yield return "The run has no end: it is still going, or its process was ended. "
                + (SafeStates.Count == 0 ? "No device was" : "Not every device may have been")
                + " put in its safe state.";
        }

        foreach (var flow in OpenFlows)
        {
            yield return $"{flow.Route} began to flow at {Elapsed.Exact(flow.From)}, and is not known to have stopped. "
                + "Stop-FluidDevice -All stops it.";
        }

        // The rounds of a method share their row numbers, so a row's number does not say where to go on.
        var isMethod = IsResumable && SectionCount > 0;
        yield return LastRow switch
        {
            { Status: RowStatus.InDoubt } when isMethod => $"{LastRow}, step {LastRow.Step}, is in doubt: it may have "
                + "run wholly, in part or not at all. Look at the bench; -Resume will ask for -InDoubt.",
            { Status: RowStatus.Failed } when isMethod => $"{LastRow}, step {LastRow.Step}, failed. Mend the cause.",
            null or { Status: RowStatus.Confirmed } when isMethod && NextRow is not null => "No row is in doubt.",
            { Status: RowStatus.InDoubt } => $"{LastRow} is in doubt: it may or may not have run. "
                + $"Check the device, then go on with -StartRow {LastRow.Row} or the row after it.",
            { Status: RowStatus.Failed } =>
                $"{LastRow} failed. Mend the cause, then go on with -StartRow {LastRow.Row}.",
            { Status: RowStatus.Interrupted } => $"{LastRow} did not finish, and -Resume can take it up with no harm.",
            _ when NextRow is { } next => $"No row is in doubt. To go on, use -StartRow {next}.",
            _ => "Every row was confirmed.",
        };

        if (Repeat > 1)
        {
            yield return $"The last row sent was in pass {LastRow?.Pass ?? 1} of {Repeat}.";
        }

        if (IsResumable && NextRow is not null)
        {
            yield return "With the same protocol and journal, -Resume puts the valves back and goes on by itself.";
        }

        if (!isMethod && SafeStates.Exists(safe => safe.Problem is null))
        {
            yield return "Safe states have undone earlier rows: before going on, "
                + "set the devices as the next row expects them.";
        }

        foreach (var safe in SafeStates.Where(safe => safe.Problem is not null))
        {
            yield return $"{safe.Device} could not be put in its safe state. {safe.Problem}";
        }
    }
}
