namespace Fluidics.Runs;

/// <summary>
/// Takes the rows of a run through their life, one at a time: waited for, checked, recorded, done and confirmed.
/// </summary>
internal sealed class RowRunner : IDisposable
{
    /// <summary>A row is recorded this long before it is due, so that a sound disk makes it no later.</summary>
    private static readonly TimeSpan RecordLead = TimeSpan.FromMilliseconds(5);

    /// <summary>The least that a record is waited for, also while that holds up a closing row.</summary>
    private static readonly TimeSpan ShortestRecordWait = TimeSpan.FromMilliseconds(400);

    /// <summary>The same in a short pulse. A sound disk on a busy computer can need this long.</summary>
    private static readonly TimeSpan ShortestInPulse = TimeSpan.FromMilliseconds(100);

    private readonly ProtocolRun _run;
    private readonly JournalWriter _journal;
    private readonly LossCheck _losses;
    private readonly LatenessWatch _lateness;
    private IDisposable? _booking;
    private DateTimeOffset _start;
    private TimeSpan _turnedAt;
    private TimeSpan _sentAt;
    private TimeSpan _openedAt;
    private bool _isChecked;

    public RowRunner(ProtocolRun run, JournalWriter journal, CancellationToken stop)
    {
        (_run, _journal, _losses, _lateness, Stop) = (run, journal, new LossCheck(run), new LatenessWatch(run), stop);
        Moves = new MoveMaker(run, _losses, stop);
        Holds = new RunHolds(run, Moves, _losses, stop);
    }

    public MoveMaker Moves { get; }

    public RunHolds Holds { get; }

    public CancellationToken Stop { get; }

    /// <summary>The row that has been announced and is not confirmed yet.</summary>
    public ProtocolResult? Open { get; private set; }

    /// <summary>Whether anything of <see cref="Open"/> may have been done.</summary>
    public bool WasSent { get; private set; }

    /// <summary>
    /// How far a row of several moves has come, such as "had not started its feed". If one of the moves is left in
    /// doubt, this is still certain.
    /// </summary>
    public string? Stage { get; set; }

    /// <summary>What an earlier run has done of this row. Null for all but the first row of a resumed run.</summary>
    public RowRest? Carried { get; set; }

    public RunClock Clock => _run.Clock;

    public RunControl Control => _run.Control;

    public bool IsRehearsal => _run.IsRehearsal;

    private RunSchedule Schedule => _run.Schedule;

    /// <summary>The change that is the whole of the row in hand, if one is.</summary>
    private Change? OnlyChange => (Schedule.Step.Action as DeviceAction)?.Moves[0].Change;

    /// <param name="start">The date and time at which the run began.</param>
    public void RunNext(DateTimeOffset start)
    {
        var step = Schedule.Step;
        (_start, Moves.Row, Stage, _isChecked) = (start, null, null, false);
        _run.TellAhead();
        Holds.HoldForRow(Approach);

        var row = Moves.Row = new ProtocolResult(1, Schedule.Pass, step.Row, Schedule.Due)
        {
            Step = Schedule.Number,
            Section = step.Section.Name,
            Status = step.Action.IsHarmless ? RowStatus.Interrupted : RowStatus.InDoubt,
        };
        (Holds.Excused, _turnedAt) = (TimeSpan.Zero, Clock.Now);
        step.Action.Run(this);

        var done = OnlyChange is null ? Clock.Now : Moves.LastDone;
        var confirmed = OnlyChange is null ? done : Moves.LastConfirmed;
        _openedAt = OnlyChange?.StartsFlow ?? step.Action is SelectAction ? confirmed : _openedAt;
        (row.Confirmed, row.Status, Open, Carried) = (confirmed, RowStatus.Confirmed, null, null);
        var (behindAtStart, behindAtEnd) = Schedule.Advance(_sentAt + Holds.Excused, confirmed, done);
        _run.Tell(new RowConfirmed(row, step, Schedule.IsOver ? null : Schedule.Step.Row.Row, Schedule.Place));
        _lateness.Confirmed(row, step, behindAtStart, behindAtEnd);

        // The row is on record as done, so that a resumed run does not repeat it.
        _lateness.ThrowIfOverran(row, Moves.TakeOverrun());
    }

    /// <summary>Puts the row on record, and returns at the moment that it is due.</summary>
    public void Begin()
    {
        var (row, step, due) = (Moves.Row!, Schedule.Step, Schedule.NotBefore);
        var needsCheck = OnlyChange is { } change && LossCheck.IsNeededBefore(change) && !_isChecked;
        var checkTime = Clock.Now - _turnedAt + (needsCheck ? _losses.Confirm(Stop) : TimeSpan.Zero);

        // What the guards have asked is part of the row, as is a check for which there was no room before it.
        void NoteStart(TimeSpan now)
        {
            row.Started = Durations.Max(due, now - checkTime);
            row.Time = (_start + row.Started).LocalDateTime;
            _lateness.ThrowIfTooLate(row);
        }

        NoteStart(Clock.Now);
        (Open, WasSent) = (row, false);
        _run.Tell(new RowSending(row, step) { At = row.Started });
        if (step.Action.NeedsRecord || IsRehearsal)
        {
            _journal.AwaitRecord(Durations.Min(RecordWait(), PulseLeft() ?? TimeSpan.MaxValue), Stop);
        }

        Clock.WaitUntil(due, Stop);
        NoteStart(_sentAt = Clock.Now);
        WasSent = true;
    }

    /// <summary>
    /// Puts on the disk that a dose's feed is about to start. From here on, the dose cannot simply be begun again.
    /// </summary>
    public void AnnounceFeed(TimeSpan given)
    {
        _run.Tell(new Feeding(Schedule.Number, given));
        _journal.AwaitRecord(RecordWait(), Stop, isOnDisk: !IsRehearsal);
        (Open!.Status, Stage) = (RowStatus.InDoubt, null);
        Moves.Flows.ExpectDose();
    }

    /// <param name="excess">How much longer than asked the feed has run.</param>
    public void FeedStopped(Flow flow, TimeSpan excess)
    {
        // What has been given is known, so the dose is no longer in doubt.
        Open!.Status = RowStatus.Interrupted;
        Open.Add(flow.Microliters);
        _lateness.Judge(Open, Open.Device, excess);
    }

    /// <summary>A run is complete only if what it leaves set still holds.</summary>
    public void ConfirmEnd()
    {
        _losses.Confirm(Stop);
        Moves.Flows.Flush(Clock.Now);
    }

    public void Dispose()
    {
        _booking?.Dispose();
        Holds.Dispose();
    }

    /// <summary>The last stretch before a row is due.</summary>
    private void Approach(TimeSpan due, CancellationToken wake)
    {
        var booking = Schedule.Step.Action.Moves is [var first, ..] ? Clock.BookLine(first.Target.Device!, due) : null;
        Interlocked.Exchange(ref _booking, booking)?.Dispose();
        _isChecked = false;
        _isChecked = OnlyChange is { } change && LossCheck.IsNeededBefore(change) && _losses.ConfirmAhead(due, wake);
        Clock.WaitUntil(IsRehearsal ? due : due - RecordLead, wake);
    }

    /// <summary>
    /// While something flows, each moment of waiting for the disk also holds up the row that ends it.
    /// </summary>
    private TimeSpan RecordWait() =>
        IsRehearsal || !_losses.IsAnythingFlowing || Schedule.TimeToClosing is not { } left
            ? JournalWriter.Patience
            : Durations.Min(JournalWriter.Patience, Durations.Max(ShortestRecordWait, RunSchedule.Slack(left)));

    /// <summary>
    /// How long the row in hand can wait before it draws out a timed flow. The run would rather end safe at the moment
    /// that the flow should end. Null if nothing flows, or if the rows give the flow no time.
    /// </summary>
    private TimeSpan? PulseLeft()
    {
        if (IsRehearsal || !_losses.IsAnythingFlowing || Schedule.TimeToClosing is not { } left)
        {
            return null;
        }

        var pulse = Schedule.NotBefore - _openedAt + left;
        return pulse > ProtocolResult.LateAfter
            ? Durations.Max(ShortestInPulse, Durations.Max(left, RunSchedule.Slack(pulse)))
            : null;
    }
}
