using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>
/// The engine of one run of a checked protocol. It takes steps from the schedule, and tells its observers what happens.
/// Making it sends nothing.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "Other threads may ask for a stop at any time, and no field holds a timer or a handle."
)]
internal sealed class ProtocolRun
{
    private readonly RunStateTable _table = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly ManualResetEventSlim _ended = new();
    private volatile string? _stopReason;
    private Thread? _thread;

    public ProtocolRun(RunPlan plan, RunOptions options)
    {
        ProtocolProblem.ThrowErrors(plan.Problems, plan.Sheet.Path);
        (Plan, Options, Schedule) = (plan, options, new RunSchedule(plan, options));
        options.Resume?.RequireDecision(Schedule.Step);
        Devices = [.. plan.Targets.Select(target => target.Device!)];
        Clock = ClockFor(
            Devices.Count > 0 ? Devices : [.. plan.Bench.Devices.Select(target => target.Device!)],
            options
        );
        Holder = new PartHolder($"run {Id}{(plan.Sheet.Path is { } path ? $" ({Path.GetFileName(path)})" : "")}");
        Ending = new RunEnding(this);
    }

    /// <summary>Raised on the run's thread. A handler must be quick.</summary>
    public event Action<RunEvent>? Happened;

    public string Id { get; } = RunIds.Next();

    public RunPlan Plan { get; }

    public RunOptions Options { get; }

    public RunSchedule Schedule { get; }

    public RunClock Clock { get; }

    public RunEnding Ending { get; }

    public RunControl Control { get; } = new();

    public PartHolder Holder { get; }

    public IReadOnlyList<FluidDevice> Devices { get; }

    public FluidRunState State => _table.State;

    /// <summary>Whether waits are skipped, because every device is an in-memory simulator.</summary>
    public bool IsRehearsal => Clock.IsSimulated;

    /// <summary>Why the run was asked to stop, if it was.</summary>
    public string? StopReason => _stopReason;

    /// <summary>Ends the run safe. It returns at once, and may be called from any thread.</summary>
    /// <param name="reason">A sentence for the journal and the error.</param>
    public void RequestStop(string reason)
    {
        _stopReason ??= reason;
        _stop.Cancel();
    }

    /// <summary>
    /// Runs the rows on this thread. Whatever ends the run early, the devices are brought to their safe states before
    /// it is thrown.
    /// </summary>
    public void Execute(CancellationToken cancel)
    {
        _thread = Thread.CurrentThread;

        // A stop or a disconnect of any one device ends the run, so that no later row reopens a valve behind it.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource([
            cancel,
            _stop.Token,
            .. Devices.Select(device => device.Link.Shared.StopToken),
        ]);
        try
        {
            TakeParts();
            using var journal = JournalWriter.Open(this);
            using var engaged = Clock.Engage();
            using var rows = new RowRunner(this, journal, stop.Token);
            var statuses = Greet(stop.Token);
            using var duty = Departure.Before([.. Devices.Select(device => device.Link)], Leave, AwaitEnd);
            if (Departure.IsExiting)
            {
                Leave();
            }

            var start = DateTimeOffset.Now;
            Tell(new RunBegan(start, statuses));
            foreach (var status in statuses.Where(status => !status.IsHealthy && !Plan.Mends(status)))
            {
                Tell(new RunWarned($"{status.Device} is not healthy as the run begins: {status.Summary}"));
            }

            journal.AwaitRecord(JournalWriter.Patience, stop.Token);
            RunToEnd(rows, journal, start, stop.Token, cancel);
        }
        catch (OperationCanceledException) when (State == FluidRunState.Running && !cancel.IsCancellationRequested)
        {
            throw new FluidException(
                FluidError.OperationStopped,
                $"The run did not begin, and nothing was moved. {RunEnding.ReasonFor(this)}"
            );
        }
        finally
        {
            Holder.Dispose();
            _table.MoveTo(FluidRunState.Ended);
            _ended.Set();
        }
    }

    public void MoveTo(FluidRunState state) => _table.MoveTo(state);

    public void Tell(RunEvent news) => Happened?.Invoke(news.At == TimeSpan.Zero ? news with { At = Clock.Now } : news);

    /// <summary>Tells which row is in hand, when it is due and when the run should end.</summary>
    public void TellAhead() =>
        Tell(
            new RowAhead(
                Schedule.Step,
                Schedule.Pass,
                Schedule.Number,
                Schedule.NotBefore,
                Schedule.NotBefore + Schedule.TimeAfterDue
            )
        );

    /// <param name="devices">Those of the run. A run that has none goes by all that are connected.</param>
    private static RunClock ClockFor(IReadOnlyList<FluidDevice> devices, RunOptions options)
    {
        VirtualClock[] clocks = [.. devices.Select(device => device.Clock).OfType<VirtualClock>()];
        return options.RealTime || clocks.Length == 0 || clocks.Length < devices.Count ? new RunClock(null)
            : options.KeepsDevicePace && !clocks.All(clock => clock.IsSkipping)
                ? new RunClock(null, clocks.Last(clock => !clock.IsSkipping))
            : new RunClock(clocks);
    }

    private void RunToEnd(
        RowRunner rows,
        JournalWriter journal,
        DateTimeOffset start,
        CancellationToken stop,
        CancellationToken cancel
    )
    {
        Clock.Start();
        try
        {
            // The stops start on the thread that cancels, and do not wait for this one to leave its row.
            using (IsRehearsal ? default : stop.Register(Ending.Begin))
            {
                if (Options.Resume is { } point)
                {
                    new Resumption(this, rows, point).Prepare(start);
                }

                while (!Schedule.IsOver)
                {
                    rows.RunNext(start);
                }

                rows.ConfirmEnd();
            }

            if (Ending.HasBegun)
            {
                stop.ThrowIfCancellationRequested();
            }

            Tell(new RunEnded(RunOutcome.Completed));
            journal.Finish(cancel);
        }
        catch (Exception error)
        {
            MoveTo(FluidRunState.Stopping);
            if (Ending.See(error, rows, journal, cancel) is { } failure)
            {
                throw failure;
            }

            throw;
        }
    }

    // Two runs that would change the same part must find that out before either has moved it for the other.
    private void TakeParts()
    {
        var source = new HoldingSource(Holder);
        var actions = (Options.Resume is null ? Schedule.Steps : Plan.Steps).Select(step => step.Action).Distinct();
        foreach (var move in actions.SelectMany(action => action.Moves))
        {
            ChangeRunner.Guard(move.Change, move.Target.Device!, source);
        }
    }

    // A device that is not there should show before the first row, not hours into the run.
    private List<FluidStatus> Greet(CancellationToken cancel) =>
        [
            .. Devices.Select(device =>
            {
                try
                {
                    var status = device.GetSummary(cancel);
                    LossCheck.LookForProgram(device, cancel);
                    return status;
                }
                catch (FluidException error)
                {
                    var row = Plan
                        .Steps.First(step => step.Action.Targets.Any(target => target.Device == device))
                        .Row.Row;
                    throw error.Restate(
                        $"Row {row} needs this device, so the run did not begin and nothing was moved. {error.Reason}"
                    );
                }
            }),
        ];

    private void Leave() => RequestStop(Departure.IsExiting ? "The process is ending." : RunEnding.FromElsewhere);

    private void AwaitEnd(CancellationToken cancel)
    {
        if (Thread.CurrentThread != _thread)
        {
            _ended.Wait(cancel);
        }
    }

    private sealed class HoldingSource(PartHolder holder) : ChangeSource(CancellationToken.None)
    {
        public override PartHolder Holder => holder;
    }
}
