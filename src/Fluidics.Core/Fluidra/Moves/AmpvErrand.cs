namespace Fluidics.Fluidra;

/// <summary>The one piece of background work that a valve may have: a step that is repeated until it says that it is done.</summary>
internal sealed class AmpvErrand
{
    private readonly object _sync = new();
    private Job? _job;
    private IDisposable? _alarm;

    /// <summary>Replaces any earlier work. Each step runs with the unit reserved.</summary>
    /// <param name="limit">When to give up; null for never.</param>
    public void Start(DeviceLink link, TimeSpan interval, TimeSpan? limit, Func<AmpvWire, bool> step)
    {
        lock (_sync)
        {
            End();
            Plan(_job = new Job(link, interval, link.Clock.Now + limit, step));
        }
    }

    /// <summary>Ends the work; with <paramref name="owner"/>, only if that connection started it.</summary>
    public void End(DeviceLink? owner = null)
    {
        lock (_sync)
        {
            if (owner is null || _job?.Link == owner)
            {
                _alarm?.Dispose();
                (_job, _alarm) = (null, null);
            }
        }
    }

    private void Plan(Job job)
    {
        lock (_sync)
        {
            if (IsCurrent(job))
            {
                _alarm = job.Link.Clock.Schedule(job.Interval, () => Run(job));
            }
        }
    }

    private bool IsCurrent(Job job)
    {
        lock (_sync)
        {
            return ReferenceEquals(_job, job) && job.Link.State != DeviceState.Closed;
        }
    }

    private void Run(Job job)
    {
        if (job.Link.Clock.Now > job.GiveUpAt)
        {
            job.Link.Trace.Note("gave up asking for Filtration");
        }
        else if (!Step(job))
        {
            Plan(job);
        }
    }

    private bool Step(Job job)
    {
        // A clock that skips runs this on whichever thread waits, which may be in the middle of a change.
        if (job.Link.Unit.Changes.IsMine || job.Link.Unit.Frames.IsMine)
        {
            return false;
        }

        try
        {
            var cancel = CancellationToken.None;
            using var turn = job.Link.Reserve(ref cancel);
            return !IsCurrent(job) || job.Step(new AmpvWire(job.Link, cancel));
        }
        catch (Exception error) when (error is FluidException or OperationCanceledException)
        {
            // The trace has the failed exchange, and the next step may fare better.
            return false;
        }
    }

    private sealed record Job(DeviceLink Link, TimeSpan Interval, TimeSpan? GiveUpAt, Func<AmpvWire, bool> Step);
}
