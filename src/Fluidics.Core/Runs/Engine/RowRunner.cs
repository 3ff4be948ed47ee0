namespace Fluidics.Runs;

/// <summary>
/// Takes the rows of a run through their life, one at a time: waited for, checked, recorded, sent and confirmed.
/// </summary>
internal sealed class RowRunner : ChangeSource, IDisposable
{
    /// <summary>A row is recorded this long before it is due, so that a sound disk makes it no later.</summary>
    private static readonly TimeSpan RecordLead = TimeSpan.FromMilliseconds(5);

    /// <summary>The least that a record is waited for, also while that holds up a closing row.</summary>
    private static readonly TimeSpan ShortestRecordWait = TimeSpan.FromMilliseconds(400);

    private readonly ProtocolRun _run;
    private readonly JournalWriter _journal;
    private readonly LossCheck _losses;
    private readonly LatenessWatch _lateness;
    private readonly HashSet<string> _warned = [];
    private IDisposable? _booking;
    private ProtocolResult? _row;
    private DateTimeOffset _start;
    private TimeSpan _sentAt;
    private bool _isChecked;

    public RowRunner(ProtocolRun run, JournalWriter journal, CancellationToken stop)
        : base(stop) =>
        (_run, _journal, _losses, _lateness) = (run, journal, new LossCheck(run), new LatenessWatch(run));

    /// <summary>The row that has been announced and is not confirmed yet.</summary>
    public ProtocolResult? Open { get; private set; }

    /// <summary>Whether anything of <see cref="Open"/> may have gone to its device.</summary>
    public bool WasSent { get; private set; }

    public override PartHolder Holder => _run.Holder;

    private RunSchedule Schedule => _run.Schedule;

    private RunClock Clock => _run.Clock;

    /// <param name="start">The date and time at which the run began.</param>
    public void RunNext(DateTimeOffset start)
    {
        var (step, due) = (Schedule.Step, Schedule.NotBefore);
        var row = _row = new ProtocolResult(1, Schedule.Pass, step.Row, Schedule.Due);
        _start = start;
        Interlocked.Exchange(ref _booking, Clock.BookLine(step.Target.Device!, due))?.Dispose();
        _run.Tell(new RowAhead(step, Schedule.Pass, due, due + Schedule.TimeAfterDue));
        WaitFor(step, due);

        ChangeRunner.Run(step.Action, step.Target.Device!, this);
        var confirmed = Clock.Now;
        (row.Confirmed, row.Status, Open) = (confirmed, RowStatus.Confirmed, null);
        var (behindAtStart, behindAtEnd) = Schedule.Advance(_sentAt, confirmed);
        _run.Tell(new RowConfirmed(row, step, Schedule.IsOver ? null : Schedule.Step.Row.Row));
        _lateness.Confirmed(row, step, behindAtStart, behindAtEnd);
    }

    /// <summary>A run is complete only if what it leaves set still holds.</summary>
    public void ConfirmEnd() => _losses.Confirm(Cancel);

    /// <summary>The dangers of all rows were approved together, before the run.</summary>
    public override bool Approve(FluidDevice device, Change change) => true;

    /// <summary>A row says each thing once, however many passes there are.</summary>
    public override void Warn(FluidDevice device, string warning)
    {
        var message = $"Row {_row!.Row}, {device.Name}: {warning}";
        if (_warned.Add(message))
        {
            _run.Tell(new RunWarned(message, Row: _row));
        }
    }

    public override bool HasChecked(FluidDevice device) => _losses.HasChecked(device);

    public override void BeforeSending(FluidDevice device, Change change)
    {
        var (row, due) = (_row!, Schedule.NotBefore);
        var checkTime = LossCheck.IsNeededBefore(change) && !_isChecked ? _losses.Confirm(Cancel) : TimeSpan.Zero;

        // A check for which there was no room before the row was due is part of the row.
        void NoteStart(TimeSpan now)
        {
            row.Started = Durations.Max(due, now - checkTime);
            row.Time = (_start + row.Started).LocalDateTime;
            _lateness.ThrowIfTooLate(row);
        }

        NoteStart(Clock.Now);
        (Open, WasSent) = (row, false);
        _run.Tell(new RowSending(row, Schedule.Step) { At = row.Started });
        if (!change.IsClosing || _run.IsRehearsal)
        {
            _journal.AwaitRecord(RecordWait(), Cancel);
        }

        Clock.WaitUntil(due, Cancel);
        NoteStart(_sentAt = Clock.Now);
        WasSent = true;
    }

    public void Dispose() => _booking?.Dispose();

    private void WaitFor(RunStep step, TimeSpan due)
    {
        _run.MoveTo(FluidRunState.Waiting);
        _losses.WatchUntil(due, Cancel);
        _isChecked = LossCheck.IsNeededBefore(step.Action) && _losses.ConfirmAhead(due, Cancel);
        Clock.WaitUntil(_run.IsRehearsal ? due : due - RecordLead, Cancel);
        _run.MoveTo(FluidRunState.Running);
    }

    /// <summary>
    /// While something flows, each moment of waiting for the disk also holds up the row that ends it.
    /// </summary>
    private TimeSpan RecordWait() =>
        _run.IsRehearsal || !_losses.IsAnythingFlowing || Schedule.TimeToClosing is not { } left
            ? JournalWriter.Patience
            : Durations.Min(JournalWriter.Patience, Durations.Max(ShortestRecordWait, RunSchedule.Slack(left)));
}
