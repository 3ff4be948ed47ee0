using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>
/// A run as the source of changes. It makes moves, and keeps track of what they have set and let flow.
/// </summary>
internal sealed class MoveMaker : ChangeSource
{
    private readonly ProtocolRun _run;
    private readonly LossCheck _losses;
    private readonly HashSet<string> _warned = [];
    private readonly List<Move> _loans = [];
    private Action? _announce;
    private TimeSpan _sentAt;
    private TimeSpan? _confirmedAt;
    private TimeSpan _overrun;

    public MoveMaker(ProtocolRun run, LossCheck losses, CancellationToken stop)
        : base(stop)
    {
        (_run, _losses) = (run, losses);
        Flows = new FlowMeter(run.Plan.Bench.Rigs, Parts, flow => run.Tell(new Flowed(flow)))
        {
            Began = flow => run.Tell(new Flowing(flow.Route, flow.Liquid) { At = flow.From }),
        };
    }

    /// <summary>What this run has set.</summary>
    public PartModel Parts { get; } = new();

    public FlowMeter Flows { get; }

    /// <summary>The row that warnings are about.</summary>
    public ProtocolResult? Row { get; set; }

    /// <summary>When the device confirmed the last move.</summary>
    public TimeSpan LastConfirmed { get; private set; }

    /// <summary>When the last move was over. That is later where its driver has gone on reading.</summary>
    public TimeSpan LastDone { get; private set; }

    public override PartHolder Holder => _run.Holder;

    public void Make(IEnumerable<Move> moves)
    {
        foreach (var move in moves)
        {
            Make(move);
        }
    }

    /// <param name="announce">For a move that is a whole row: begins the row, just before anything is sent.</param>
    public void Make(Move move, Action? announce = null)
    {
        var device = move.Target.Device!;
        (_announce, _sentAt, _confirmedAt) = (announce, _run.Clock.Now, null);
        var isSkipped = move.IsSkippable && move.IsMade(Cancel);
        if (isSkipped)
        {
            move.Change.NoteMade(device, this);
        }
        else
        {
            ChangeRunner.Run(move.Change, device, this);
        }

        LastDone = _run.Clock.Now;
        var now = LastConfirmed = _confirmedAt ?? LastDone;
        if (announce is null)
        {
            _run.Tell(new Moved(move, _sentAt, isSkipped) { At = now });
        }

        Parts.Take(move);
        Flows.Update(now);
    }

    /// <summary>Reads what these moves are about to change, and notes how to put it back.</summary>
    public void Borrow(IEnumerable<Move> moves)
    {
        foreach (var move in moves)
        {
            var (target, parts) = (move.Target, move.Change.Result.Select(state => state.Part).ToList());
            foreach (var state in target.Device!.ReadParts(parts, Cancel).Where(state => parts.Contains(state.Part)))
            {
                if (target.Family.Parts.StepTo(state) is var (action, value))
                {
                    _loans.Add(new Move(target, target.Family.ChangeTo(state)!));
                    _run.Tell(new Borrowed(new Loan(target.Name, action, value)));
                }
            }
        }
    }

    /// <summary>Puts back what was borrowed.</summary>
    public void GiveBack()
    {
        Make(_loans);
        _loans.Clear();
    }

    /// <summary>The same after the safe stops. A part that they have set stays as they left it.</summary>
    public void GiveBackAfterStop()
    {
        foreach (var loan in _loans.Where(loan => !loan.Change.StartsFlow && loan.Change.ExpectedTime == TimeSpan.Zero))
        {
            var device = loan.Target.Device!;
            var isSafeState = device.SafeState.Any(step =>
                step.Result.Any(state => state.Part == loan.Change.Result[0].Part)
            );
            try
            {
                if (!isSafeState && device.Link.Shared.Stops.Doubt is null)
                {
                    loan.Change.Run(device, CancellationToken.None);
                }
            }
            catch (Exception error) when (error is FluidException or OperationCanceledException)
            {
                WarnOnce($"{device.Name} is still set for the speed of this dose.");
            }
        }
    }

    /// <summary>Takes the news that a device has reached its safe state.</summary>
    public void NoteStopped(FluidDevice device)
    {
        var target = _run.Plan.Targets.First(target => target.Device == device);
        Parts.Set(target, [.. target.Family.Parts.Halted, .. device.SafeState.SelectMany(step => step.Result)]);
        Flows.Update(_run.Clock.Now, isCut: true);
    }

    /// <summary>The moves for the steps of a rig, as far as they are on devices of this run.</summary>
    public IEnumerable<Move> Bind(IEnumerable<RigStep> steps) =>
        steps.SelectMany(step =>
            _run.Plan.Targets.Where(target => target == _run.Plan.Bench.Device(step.Device) && !target.IsReadOnly)
                .Select(target => new Move(target, step.Change))
        );

    /// <summary>A row says each thing once, however many passes there are.</summary>
    public void WarnOnce(string warning) => Warn($"Row {Row?.Row ?? _run.Schedule.Step.Row.Row}: {warning}");

    public override void Warn(FluidDevice device, string warning) =>
        Warn($"Row {Row?.Row ?? _run.Schedule.Step.Row.Row}, {device.Name}: {warning}");

    public override void Overran(FluidDevice device, string warning, TimeSpan excess)
    {
        _overrun = Durations.Max(_overrun, excess);
        _run.Tell(new RunWarned($"Row {Row?.Row}, {device.Name}: {warning}", WarningKind.Overrun, Row, excess));
    }

    /// <summary>The most that a move has overrun its own time since this was last asked.</summary>
    public TimeSpan TakeOverrun()
    {
        (var overrun, _overrun) = (_overrun, TimeSpan.Zero);
        return overrun;
    }

    /// <summary>The dangers of all rows were approved together, before the run.</summary>
    public override bool Approve(FluidDevice device, Change change) => true;

    public override void Confirmed(TimeSpan ago) => _confirmedAt = Durations.Max(_sentAt, _run.Clock.Now - ago);

    public override bool HasChecked(FluidDevice device) => _losses.HasChecked(device);

    public override void BeforeSending(FluidDevice device, Change change)
    {
        if (_announce is { } announce)
        {
            announce();
        }
        else if (LossCheck.IsNeededBefore(change))
        {
            _losses.Confirm(Cancel);
        }

        _sentAt = _run.Clock.Now;
    }

    private void Warn(string message)
    {
        if (_warned.Add(message))
        {
            _run.Tell(new RunWarned(message, Row: Row));
        }
    }
}
