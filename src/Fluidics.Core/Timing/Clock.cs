namespace Fluidics.Timing;

/// <summary>The time that a line and its devices live in: the real one, or a simulator's.</summary>
internal abstract class Clock
{
    public static Clock System { get; } = new SystemClock();

    /// <summary>Monotonic time since some fixed moment.</summary>
    public abstract TimeSpan Now { get; }

    /// <summary>The date and time, for traces and journals. Never used to measure.</summary>
    public abstract DateTime UtcNow { get; }

    /// <summary>Whether time stands still until someone waits, as in a rehearsal.</summary>
    public virtual bool IsSkipping => false;

    /// <summary>
    /// A driver's wait. No exchange may be in flight: skipped time runs scheduled work on this thread.
    /// </summary>
    public abstract void Sleep(TimeSpan duration, CancellationToken cancel);

    /// <summary>A line's short wait, inside an exchange. It runs no scheduled work.</summary>
    public abstract void Pause(TimeSpan duration);

    /// <summary>
    /// Runs <paramref name="work"/> once, in the background, unless the result is disposed first. It must not throw.
    /// </summary>
    public abstract IDisposable Schedule(TimeSpan delay, Action work);
}
