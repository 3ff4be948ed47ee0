namespace Fluidics.Timing;

/// <summary>
/// A simulator's time. It either runs at a multiple of real time, or skips: then it stands still until
/// someone waits, and every wait returns at once with the time moved on.
/// </summary>
internal sealed class VirtualClock : Clock
{
    private readonly object _sync = new();
    private readonly DateTime _epoch = DateTime.UtcNow;
    private readonly List<Job> _jobs = [];
    private readonly double _speed;
    private TimeSpan _reached;
    private TimeSpan _realStart = System.Now;

    // The clocks that skip together with this one, itself included; null while it runs.
    private volatile VirtualClock[]? _group;

    public VirtualClock(double speed) => _speed = speed;

    public override TimeSpan Now
    {
        get
        {
            lock (_sync)
            {
                return _group is null ? _reached + (System.Now - _realStart).Times(_speed) : _reached;
            }
        }
    }

    public override DateTime UtcNow => _epoch + Now;

    public override bool IsSkipping => _group is not null;

    /// <summary>A clock that always skips: the fake clock of tests.</summary>
    public static VirtualClock Skipping()
    {
        var clock = new VirtualClock(1);
        clock._group = [clock];
        return clock;
    }

    /// <summary>
    /// Makes the clocks skip as one until the result is disposed: a wait on any of them moves them all.
    /// </summary>
    public static IDisposable SkipTogether(IEnumerable<VirtualClock> clocks)
    {
        var group = clocks.Distinct().ToArray();
        var before = Array.ConvertAll(group, clock => clock.Regroup(group));
        return new Undo(() =>
        {
            for (var i = 0; i < group.Length; i++)
            {
                group[i].Regroup(before[i]);
            }
        });
    }

    /// <summary>The real time that passes while this clock runs for <paramref name="duration"/>.</summary>
    public TimeSpan ToReal(TimeSpan duration) => duration.Times(1 / _speed);

    /// <summary>Moves the time on at once, running the scheduled work that falls due on the way.</summary>
    public void Skip(TimeSpan duration)
    {
        using (_group is null ? SkipTogether([this]) : null)
        {
            Sleep(duration, CancellationToken.None);
        }
    }

    public override void Sleep(TimeSpan duration, CancellationToken cancel)
    {
        if (_group is not { } group)
        {
            System.Sleep(ToReal(duration), cancel);
            return;
        }

        var end = Now + duration;
        while (!cancel.IsCancellationRequested && Earliest(group) is { } job && job.Left <= end - Now)
        {
            Pause(job.Left);
            job.Run();
        }

        cancel.ThrowIfCancellationRequested();
        Pause(end - Now);
    }

    public override void Pause(TimeSpan duration)
    {
        if (_group is not { } group)
        {
            System.Pause(ToReal(duration));
        }
        else if (duration > TimeSpan.Zero)
        {
            foreach (var clock in group)
            {
                lock (clock._sync)
                {
                    clock._reached += duration;
                }
            }
        }
    }

    public override IDisposable Schedule(TimeSpan delay, Action work)
    {
        lock (_sync)
        {
            var job = new Job(this, Now + delay, work);
            _jobs.Add(job);
            job.Arm();
            return job;
        }
    }

    private static Job? Earliest(VirtualClock[] group)
    {
        Job? earliest = null;
        foreach (var clock in group)
        {
            Job[] jobs;
            lock (clock._sync)
            {
                jobs = [.. clock._jobs];
            }

            earliest = jobs.Aggregate(earliest, (best, job) => best is null || job.Left < best.Left ? job : best);
        }

        return earliest;
    }

    private VirtualClock[]? Regroup(VirtualClock[]? group)
    {
        lock (_sync)
        {
            var before = _group;
            (_reached, _realStart, _group) = (Now, System.Now, group);
            _jobs.ForEach(job => job.Arm());
            return before;
        }
    }

    private sealed class Job(VirtualClock clock, TimeSpan due, Action work) : IDisposable
    {
        private IDisposable? _alarm;

        public TimeSpan Left => due - clock.Now;

        public void Arm()
        {
            _alarm?.Dispose();
            _alarm = clock._group is null ? System.Schedule(clock.ToReal(Left), Run) : null;
        }

        public void Run()
        {
            if (Withdraw())
            {
                work();
            }
        }

        public void Dispose() => Withdraw();

        private bool Withdraw()
        {
            lock (clock._sync)
            {
                _alarm?.Dispose();
                return clock._jobs.Remove(this);
            }
        }
    }
}
