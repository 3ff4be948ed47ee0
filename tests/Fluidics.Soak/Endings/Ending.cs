using System.Diagnostics;
using Fluidics.Simulation;

namespace Fluidics.Soak.Endings;

/// <summary>
/// One scene on a fresh bench: runs and plain changes on several threads, and the stops, cancellations, disconnects
/// and unplugs that cut into them. The seed decides who does what, and the system decides the order.
/// </summary>
internal sealed class Ending
{
    /// <summary>How long the units are watched after the last stop, in their own time.</summary>
    private static readonly TimeSpan Aftermath = TimeSpan.FromSeconds(40);

    private readonly EndingOptions _options;
    private readonly Random _chance;
    private readonly Bench _bench;
    private readonly Stage _stage;
    private readonly List<RunActor> _runs = [];
    private readonly List<CancellationTokenSource> _callers = [];
    private readonly List<FluidDevice> _monitors = [];
    private readonly List<string> _acts = [];

    public Ending(int number, EndingOptions options)
    {
        (_options, _chance) = (options, new Random(unchecked((options.Seed * 1_000_003) + number)));
        _bench = new Bench($"e{number}-", _chance);

        var families = Enum.GetValues<DeviceType>();
        _chance.Shuffle(families);
        _bench.Build(families.Take(_chance.Next(20) == 0 ? families.Length : _chance.Next(1, 3)));
        Judge = new Judge(Timeline, Units);
        _stage = new Stage(_chance, Judge);
        Cast();
    }

    public Timeline Timeline { get; } = new();

    public Judge Judge { get; }

    public IReadOnlyList<Unit> Units => _bench.Units;

    /// <summary>The kinds of thing that were done, once for each time.</summary>
    public IEnumerable<string> Acts =>
        _acts
            .Concat(_runs.Where(run => run.HasEndedEarly).Select(_ => "run cut short"))
            .Concat(_runs.Where(run => run.HasLogTrouble).Select(_ => "stalled or failed journal"));

    /// <summary>Called just before a unit's work is cancelled, where a thread that stands still opens a race.</summary>
    public void Dawdle() => _stage.Dawdle(0.3);

    /// <param name="collectNotices">Hands the notices of the process to the endings that they are about.</param>
    public void Play(Action collectNotices)
    {
        foreach (var line in _bench.Lines)
        {
            line.Wire.Observer = (request, _) => Observe(line, request);
        }

        if (!Finishes(_stage) || !ComesToRest(collectNotices))
        {
            return;
        }

        // Whatever is still connected must be free for use, and ends as a script's devices do.
        var last = new Stage(_chance, Judge);
        last.Add("using and disconnecting the devices", 0, UseAndDisconnect);
        if (Finishes(last) && ComesToRest(collectNotices))
        {
            _bench.Lines.ToList().ForEach(line => line.Dispose());
        }
    }

    private void Cast()
    {
        foreach (var unit in Units)
        {
            var safeState = string.Concat(unit.Device.SafeState.Select(step => step.Describe(unit.Device)));
            Timeline.Note(
                $"{unit.Name}: StopOnExit {unit.Device.StopOnExit}, StopTimeout {unit.Device.StopTimeout}. {safeState}"
            );
        }

        Repeat(_chance.Next(4) is var runs and < 3 ? runs : 1, AddRun);
        Repeat(_chance.Next(_runs.Count == 0 ? 1 : 0, 4), AddChanges);
        Repeat(_chance.Next(4) == 0 ? 1 : 0, AddMonitor);
        Action[] enders = [AddStop, AddStop, AddStop, AddCancellation, AddCancellation, AddDisconnect, AddUnplug];
        Repeat(_chance.Next(1, 5), () => Pick(enders)());
    }

    private static void Repeat(int count, Action add)
    {
        for (var done = 0; done < count; done++)
        {
            add();
        }
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[_chance.Next(choices.Count)];

    /// <summary>Races need several threads on one device, so half of the picks fall on the first two.</summary>
    private Unit PickOften() => _chance.Next(2) == 0 ? Pick(Units) : Pick([.. Units.Take(2)]);

    private CancellationToken NewCaller()
    {
        _callers.Add(new CancellationTokenSource());
        return _callers[^1].Token;
    }

    private void Add(string kind, string what, int latestCue, Action work)
    {
        _acts.Add(kind);
        _stage.Add($"{kind} {what}", _chance.Next(latestCue), work);
    }

    private void AddRun()
    {
        var name = $"run {_runs.Count + 1}";
        var units = _runs.Count == 0 && _chance.Next(2) == 0 ? Units : [Pick(Units), Pick(Units)];
        var (run, cancel) = (new RunActor(name, units, _chance, Timeline, Judge), NewCaller());
        _runs.Add(run);
        Add("run", name, _runs.Count == 1 ? 1 : 20, () => run.Execute(cancel));
    }

    private void AddChanges()
    {
        var cancel = NewCaller();
        var changes = new List<(Job Job, Fluidics.Change Change)>();
        Repeat(_chance.Next(1, 6), () =>
        {
            var unit = PickOften();
            var change = Pick([.. unit.Actions.Select(unit.Parse), .. unit.OtherChanges]);
            changes.Add((new Job($"change {_callers.Count}.{changes.Count + 1}", [unit]), change));
        });
        Add("thread of changes", $"{_callers.Count}", 30, () =>
            changes.ForEach(next => Make(next.Job, next.Change, cancel))
        );
    }

    private void Make(Job job, Fluidics.Change change, CancellationToken cancel)
    {
        var device = job.Units[0].Device;
        Job.Current = job;
        Try($"{job.Name}, {device.Name}, {change.Describe(device)}", () =>
            ChangeRunner.Run(change, device, new Operator(this, job, cancel))
        );
        Job.Current = null;
    }

    private void AddMonitor()
    {
        var monitor = Bench.Monitor(Pick([.. Units.Where(unit => unit.Router is null)]));
        _monitors.Add(monitor);
        Add("monitor", monitor.Name, 30, () =>
            Repeat(5, () => Try($"reading {monitor.Name}", () => monitor.GetSummary()))
        );
    }

    private void AddStop()
    {
        var (unit, cancel) = (PickOften(), NewCaller());
        var wait = new WaitOptions { NoWait = _chance.Next(6) == 0 };
        Add("stop", unit.Name, 60, () =>
        {
            var what = $"stop {unit.Name}{(wait.NoWait ? " without waiting" : "")}";
            var stop = Judge.Expect(unit, Timeline.Note($"about to {what}"));
            switch (Try(what, () => (_options.SpoilStop ?? Stop)(unit.Device, wait, cancel)))
            {
                case null:
                    Judge.Confirm(stop, hasWaited: !wait.NoWait);
                    break;
                case FluidException error:
                    Judge.Report(unit, error.Message);
                    break;
            }
        });
    }

    private static void Stop(FluidDevice device, WaitOptions wait, CancellationToken cancel) =>
        device.Stop(wait, cancel);

    private void AddCancellation()
    {
        if (_runs.Count > 0 && _chance.Next(3) == 0)
        {
            var run = Pick(_runs).Run;
            Add("cancellation", "of a run", 60, () =>
                Try("ask a run to stop", () => run.RequestStop("It was asked to."))
            );
        }
        else
        {
            var caller = _chance.Next(_callers.Count);
            Add("cancellation", "of a caller", 60, () => Try($"cancel caller {caller + 1}", _callers[caller].Cancel));
        }
    }

    private void AddDisconnect()
    {
        var unit = Pick(Units);
        Add("disconnect", unit.Name, 60, () => Disconnect(unit, isRacing: true));
    }

    // The cmdlet takes the same two steps, so that the stops of several devices can overlap.
    private void Disconnect(Unit unit, bool isRacing)
    {
        Try($"disconnect {unit.Name}", () =>
        {
            Departure.Prepare([unit.Device.Link], CancellationToken.None);
            _stage.Dawdle(0.3);
            unit.Device.Dispose();
        });
        Judge.NoteDisconnect(unit, isRacing);
    }

    private void AddUnplug()
    {
        var unit = Pick(Units);
        var (milliseconds, isForGood) = (_chance.Next(10), !unit.IsPatient && _chance.Next(2) == 0);
        Add("unplug", unit.Name, 60, () =>
        {
            Try($"unplug {unit.Name}", unit.Line.Unplug);
            if (!isForGood)
            {
                Thread.Sleep(milliseconds);
                Try($"plug in {unit.Name}", unit.Line.PlugIn);
            }
        });
    }

    private void UseAndDisconnect()
    {
        _monitors.ForEach(monitor => monitor.Dispose());
        foreach (var link in Units.Select(unit => unit.Device.Link))
        {
            link.Shared.ChangeLock.Enter(isUrgent: false, default).Dispose();
            link.Shared.FrameLock.Enter(isUrgent: false, default).Dispose();
            link.Bus.Lock.Enter(isUrgent: false, default).Dispose();
        }

        Units.Reverse().ToList().ForEach(unit => Disconnect(unit, isRacing: false));
    }

    /// <returns>The error or the cancellation that ended the work, if one did.</returns>
    private Exception? Try(string what, Action work)
    {
        Timeline.Note(what);
        try
        {
            work();
            Timeline.Note($"{what}: done");
            return null;
        }
        catch (Exception error) when (error is FluidException or OperationCanceledException)
        {
            Timeline.Note($"{what}: {error.Message}");
            return error;
        }
    }

    private void Observe(FluidSimulator line, byte[] request)
    {
        if (Units.FirstOrDefault(unit => unit.Line == line && unit.Hears(request)) is { } unit)
        {
            _stage.NoteRequest(Timeline.Saw(unit, request));
        }
    }

    private bool Finishes(Stage stage)
    {
        var stuck = stage.Play(_options.Patience);
        stuck.ForEach(act => Judge.Find(Breach.Hang, $"{act} has not returned"));
        return stuck.Count == 0;
    }

    /// <summary>Waits for the stops that go on in the background, watches the units a while, and judges them.</summary>
    private bool ComesToRest(Action collectNotices)
    {
        var waited = Stopwatch.StartNew();
        while (Units.FirstOrDefault(IsBeingStopped) is { } busy)
        {
            if (waited.Elapsed > _options.Patience)
            {
                Judge.Find(Breach.Hang, $"a stop of {busy.Name} has not ended");
                return false;
            }

            Thread.Sleep(2);
        }

        _bench.Lines.ToList().ForEach(line => line.Advance(Aftermath));
        collectNotices();
        Judge.Weigh();
        return true;
    }

    // The feeding of a watchdog is the one request that has no end.
    private static bool IsBeingStopped(Unit unit) =>
        unit.Device.Link.Shared.Stops.Find(request => request.Goal.Patience(request.Link) is not null) is not null;

    /// <summary>Someone who says yes to every question, at times after a moment's thought.</summary>
    private sealed class Operator(Ending ending, Job job, CancellationToken cancel) : ChangeSource(cancel)
    {
        public override bool Approve(FluidDevice device, Fluidics.Change change)
        {
            job.UnderWayAt ??= ending.Timeline.Note($"{job.Name} is approved");
            ending._stage.Dawdle(0.2);
            return true;
        }
    }
}
