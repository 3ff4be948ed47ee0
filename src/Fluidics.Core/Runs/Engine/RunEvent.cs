namespace Fluidics.Runs;

/// <summary>
/// What a run tells its observers: the journal, the progress and the output. They are called on the run's own thread,
/// so each only notes or queues the event.
/// </summary>
internal abstract record RunEvent
{
    /// <summary>The time from the start of the run.</summary>
    public TimeSpan At { get; init; }
}

/// <param name="Statuses">What each device said of itself, in the order of the run's devices.</param>
internal sealed record RunBegan(DateTimeOffset Time, IReadOnlyList<FluidStatus> Statuses) : RunEvent;

/// <summary>The run has turned to a row, and waits until it is due.</summary>
/// <param name="End">When the run should end.</param>
internal sealed record RowAhead(RunStep Step, int Pass, long Number, TimeSpan Due, TimeSpan End) : RunEvent;

internal sealed record RowSending(ProtocolResult Row, RunStep Step) : RunEvent;

/// <summary>The row in hand holds the run.</summary>
/// <param name="Until">Null for a wait that something outside the run ends.</param>
internal sealed record RowHolding(long Step, TimeSpan? Until) : RunEvent
{
    public bool IsDose { get; init; }

    public string? Prompt { get; init; }

    public ScriptJob? Job { get; init; }
}

/// <param name="Next">Where the run stands after it.</param>
internal sealed record RowConfirmed(ProtocolResult Row, RunStep Step, int? NextRow, RunPlace Next) : RunEvent;

/// <summary>A move that is not a whole row has been confirmed.</summary>
/// <param name="WasSkipped">True if the device showed that it held already.</param>
internal sealed record Moved(Move Move, TimeSpan Sent, bool WasSkipped) : RunEvent;

/// <summary>A dose is about to change a setting for its speed.</summary>
internal sealed record Borrowed(Loan Loan) : RunEvent;

/// <summary>The feed of a dose is about to start.</summary>
/// <param name="Given">How long it has run for this dose before.</param>
internal sealed record Feeding(long Step, TimeSpan Given) : RunEvent;

/// <summary>A liquid has begun to move outside any dose. A <see cref="Flowed"/> follows when it stops.</summary>
internal sealed record Flowing(string Route, string Liquid) : RunEvent;

internal sealed record Flowed(Flow Flow) : RunEvent;

/// <param name="HasPausedFlow">Whether a feed or a pump was stopped for it, whose time is then made up for.</param>
internal sealed record RunSuspended(bool HasPausedFlow) : RunEvent;

internal sealed record RunResumed : RunEvent;

/// <summary>The times of the rows to come have been moved on purpose.</summary>
internal sealed record Rescheduled(RunPlace Place) : RunEvent;

internal enum WarningKind
{
    Warning,

    /// <summary>A row started over a second late.</summary>
    Late,

    /// <summary>Something flowed over a second longer than planned.</summary>
    Overrun,
}

internal sealed record RunWarned(
    string Message,
    WarningKind Kind = WarningKind.Warning,
    ProtocolResult? Row = null,
    TimeSpan? By = null
) : RunEvent;

/// <param name="Open">The row that was under way, if any.</param>
/// <param name="WasSent">False if that row was announced, and then held back.</param>
internal sealed record RunStopping(ProtocolResult? Open, bool WasSent, FluidError? Error, string Message) : RunEvent;

/// <param name="Problem">Null when the device has confirmed its safe state.</param>
internal sealed record DeviceStopped(FluidDevice Device, string? Problem) : RunEvent;

internal sealed record RunEnded(RunOutcome Outcome) : RunEvent;
