namespace Fluidics.Soak.Endings;

/// <summary>
/// Collects what the product was asked and what it said during one ending, and holds that against what the simulators
/// saw and how they stand. Any thread may tell it things.
/// </summary>
internal sealed class Judge(Timeline timeline, IReadOnlyList<Unit> units)
{
    private readonly Lock _sync = new();
    private readonly List<Stop> _stops = [];
    private readonly HashSet<Unit> _leftInRace = [];
    private readonly HashSet<Unit> _left = [];
    private readonly Dictionary<Unit, List<string>> _reports = units.ToDictionary(
        unit => unit,
        _ => new List<string>()
    );
    private readonly Dictionary<Breach, string> _breaches = [];

    /// <summary>The first of each kind.</summary>
    public IReadOnlyDictionary<Breach, string> Breaches
    {
        get
        {
            lock (_sync)
            {
                return new Dictionary<Breach, string>(_breaches);
            }
        }
    }

    /// <summary>The units that had to be safe and were, by their true state.</summary>
    public HashSet<Unit> FoundSafe { get; } = [];

    /// <summary>The units that were not safe, and of which the user was told.</summary>
    public HashSet<Unit> FoundReported { get; } = [];

    public void Find(Breach breach, string what)
    {
        lock (_sync)
        {
            _breaches.TryAdd(breach, what);
        }
    }

    /// <summary>Notes that a unit must come to its safe state.</summary>
    /// <param name="since">A moment that is sure to be before the stop began.</param>
    /// <param name="run">The run that the stop ends, if it is a run's own.</param>
    public Stop Expect(Unit unit, int since, Job? run = null)
    {
        lock (_sync)
        {
            _stops.Add(new Stop(unit, since, run));
            return _stops[^1];
        }
    }

    /// <summary>Notes that the product has said that a stop is done, and looks at the device at once.</summary>
    public void Confirm(Stop stop, bool hasWaited) =>
        stop.Unit.Line.Wire.Locked(() =>
        {
            stop.Flowing = hasWaited ? [.. Covered(stop.Unit).Where(unit => !unit.IsHarmless())] : [];
            stop.ConfirmedAt = timeline.Note($"the stop of {stop.Unit.Name} is confirmed: {stop.Unit.State()}");
        });

    /// <summary>Notes that the user has been told that a unit may not be safe.</summary>
    public void Report(Unit unit, string text)
    {
        timeline.Note($"reported of {unit.Name}: {text}");
        lock (_sync)
        {
            _reports[unit].Add(text);
        }
    }

    /// <param name="isRacing">Whether other threads were at work, whose stops may have found the device gone.</param>
    public void NoteDisconnect(Unit unit, bool isRacing)
    {
        lock (_sync)
        {
            _left.UnionWith(Covered(unit));
            _leftInRace.UnionWith(isRacing ? Covered(unit) : []);
        }
    }

    /// <summary>Called when every call has returned, and no stop stands.</summary>
    public void Weigh()
    {
        var frames = timeline.Frames;
        foreach (var stop in _stops)
        {
            foreach (var unit in Covered(stop.Unit))
            {
                WeighStop(stop, unit, frames);
            }
        }

        foreach (var unit in _left)
        {
            if (unit.Device.StopOnExit)
            {
                Demand(unit, IsSafe(unit), "was disconnected with StopOnExit");
            }
            else if (unit.IsDraining())
            {
                Demand(unit, isSafe: false, "was disconnected");
            }
        }

        foreach (var unit in units.Where(unit => unit is { IsPatient: true, HasDeadlines: false }).Except(_leftInRace))
        {
            if (_reports[unit].Find(IsGivenUp) is { } report)
            {
                Find(Breach.FalseAlarm, $"{unit.Name}: {report}");
            }
        }
    }

    private static bool IsGivenUp(string report) => !report.Contains("still being tried", StringComparison.Ordinal);

    private void WeighStop(Stop stop, Unit unit, Frame[] frames)
    {
        // What was not under way when the stop was asked for may count as coming after it, and may change the unit.
        bool WasUnderWay(Job job) => job == stop.Run || (job.Units.Contains(unit) && job.UnderWayAt < stop.Since);
        var sent = frames
            .Where(frame => frame.Job is not null && frame.Unit == unit && frame.At > stop.Since)
            .ToLookup(frame => WasUnderWay(frame.Job!));
        var stale = sent[true].Where(frame => frame.IsWrite).ToList();
        var fresh = sent[false].Where(frame => frame.IsWrite).ToList();

        if (stale.Find(frame => frame.At > stop.ConfirmedAt) is { } late)
        {
            Find(Breach.MovedAfterStop, $"{late.Job!.Name} wrote at {late.At}, after the stop at {stop.ConfirmedAt}");
        }

        if (stop.Flowing.Contains(unit) && !fresh.Exists(frame => frame.At < stop.ConfirmedAt))
        {
            Find(Breach.FalseConfirmation, $"{unit.Name} was not halted at {stop.ConfirmedAt}");
        }

        if (fresh.Count == 0)
        {
            // A later change that is cancelled before its first write may still leave a clean-up, which only closes.
            var isExact = unit == stop.Unit && !sent[false].Any();
            Demand(unit, isExact ? IsSafe(unit) : unit.IsHarmless(), $"was to be stopped after {stop.Since}");
        }
    }

    /// <summary>A router's stop closes all the valves of a module, also those of its safe state.</summary>
    private bool IsSafe(Unit unit)
    {
        var wasRouterStopped =
            unit.Router is { } router
            && (_stops.Exists(stop => stop.Unit == router) || (router.Device.StopOnExit && _left.Contains(router)));
        return wasRouterStopped ? unit.IsHarmless() : unit.IsSafe();
    }

    private void Demand(Unit unit, bool isSafe, string why)
    {
        if (isSafe)
        {
            FoundSafe.Add(unit);
        }
        else if (_reports[unit].Count > 0 || (unit.Router is { } router && _reports[router].Count > 0))
        {
            FoundReported.Add(unit);
        }
        else
        {
            Find(Breach.LeftUnsafe, $"{unit.Name} {why}, and is left with {unit.State()}");
        }
    }

    /// <summary>A unit, and the modules behind it.</summary>
    private IEnumerable<Unit> Covered(Unit unit) => units.Where(other => other == unit || other.Router == unit);

    internal sealed record Stop(Unit Unit, int Since, Job? Run)
    {
        public int? ConfirmedAt { get; set; }

        /// <summary>The units that were not harmless at that moment.</summary>
        public Unit[] Flowing { get; set; } = [];
    }
}
