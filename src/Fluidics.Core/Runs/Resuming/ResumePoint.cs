namespace Fluidics.Runs;

/// <summary>What a resumed run does with a step that may or may not have run.</summary>
public enum InDoubtChoice
{
    /// <summary>Runs the whole step again.</summary>
    Repeat,

    /// <summary>Takes the step as done, and goes on with the next.</summary>
    Skip,

    /// <summary>Gives what is left of a dose that a stop has cut short.</summary>
    Finish,
}

/// <summary>A setting that a dose has changed for its speed, as the step that puts it back.</summary>
internal sealed record Loan(string Device, string Action, string Value);

/// <summary>What is left of a row that an earlier run began.</summary>
/// <param name="End">When its wait ends, as a time of the new run.</param>
/// <param name="Given">How long its feed has run.</param>
internal sealed record RowRest(TimeSpan? End, TimeSpan Given);

/// <summary>Where a run ended, by its journal. The times are dates, so that the time since then counts too.</summary>
internal sealed record ResumePoint(string Fingerprint, int Repeat, TimeSpan? RepeatInterval, long StepCount)
{
    /// <summary>The first step that is not confirmed. Zero where the journal does not show it.</summary>
    public long Step { get; init; }

    public DateTimeOffset Due { get; init; }

    /// <summary>When the section of the step began, and when its pass did.</summary>
    public (DateTimeOffset Section, DateTimeOffset Pass) Origins { get; init; }

    /// <summary>The time of the last line, which in a rehearsal lies in the future.</summary>
    public DateTimeOffset LastSeen { get; init; }

    /// <summary>How the step had fared. Null if it had not begun.</summary>
    public RowStatus? Status { get; init; }

    /// <summary>A line of the journal that may have told more of this step, or of later ones.</summary>
    public int? DamagedLine { get; init; }

    /// <summary>Whether the step went wrong after its device had taken it up.</summary>
    public bool HasFailedMidway { get; init; }

    /// <summary>When a suspension stopped a flow, unless the run has made up for that.</summary>
    public DateTimeOffset? PausedAt { get; init; }

    /// <summary>When the wait of the step was to end.</summary>
    public DateTimeOffset? Until { get; init; }

    /// <summary>How long the feed of a dose is known to have run.</summary>
    public TimeSpan Given { get; init; }

    /// <summary>Whether a feed was started and is not known to have stopped.</summary>
    public bool IsFeeding { get; init; }

    /// <summary>Whether a safe stop ended the feed.</summary>
    public bool IsCut { get; init; }

    public IReadOnlyList<Loan> Loans { get; init; } = [];

    public InDoubtChoice? Choice { get; init; }

    public bool IsComplete => Step > StepCount;

    /// <summary>
    /// A dose that the run itself paused is not in doubt, and neither is a change that its device refused.
    /// </summary>
    public bool IsInDoubt(RowAction action) =>
        IsFeeding
        || IsCut
        || DamagedLine is not null
        || (Status == RowStatus.InDoubt && Given == TimeSpan.Zero)
        || (Status == RowStatus.Failed && action is ScriptAction)
        || (HasFailedMidway && Given == TimeSpan.Zero && action.Moves.Any(move => !move.Change.IsRepeatable));

    /// <summary>Throws unless it is clear what to do with the step. Nothing has been sent at this point.</summary>
    public void RequireDecision(RunStep step)
    {
        var dose = IsCut && !IsFeeding && DamagedLine is null ? (step.Action as DoseAction)?.Dose : null;
        if (!IsInDoubt(step.Action) || (Choice is not null && (Choice != InDoubtChoice.Finish || dose is not null)))
        {
            return;
        }

        var finding =
            dose is not null ? $"was cut short after {Elapsed.Brief(Given)} of its {Elapsed.Brief(dose.Time)}"
            : IsFeeding ? "is in doubt: its feed was started, may have run for any time, and may be running now"
            : DamagedLine is { } line
                ? $"is in doubt: line {line} of the journal is damaged, so this step and later ones may have run"
            : "is in doubt: it may or may not have run";
        throw new FluidException(
            FluidError.OutcomeUnknown,
            $"Step {Step} (row {step.Row.Row}, {step.Row}) {finding}. Nothing was sent. "
                + (IsFeeding ? "Stop-FluidDevice -All stops it. " : "")
                + "Look at the bench, then add -InDoubt Repeat to run the whole step again, or -InDoubt Skip to go on "
                + (dose is null ? "after it." : "after it. -InDoubt Finish gives what is left.")
        );
    }

    /// <summary>The moves that put back what a dose had borrowed.</summary>
    public List<Move> LoansOn(Workbench bench) =>
        [
            .. Loans.SelectMany(loan =>
                bench.Device(loan.Device) is { IsReadOnly: false } target
                    ? [new Move(target, target.Family.ParseAction(loan.Action, loan.Value, Labels.None))]
                    : Array.Empty<Move>()
            ),
        ];
}
