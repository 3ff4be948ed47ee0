namespace Fluidics.Runs;

/// <summary>
/// What people ask of a run while it goes on. Any thread may ask, and the run looks whenever it waits.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The source's tokens outlive the run, and it has no timer."
)]
internal sealed class RunControl
{
    private CancellationTokenSource _wake = new();
    private volatile bool _isSuspendWanted;
    private long _answered;
    private long _skipped;

    /// <summary>Cancelled by the next request. Take it before looking at the requests.</summary>
    public CancellationToken Wake => Volatile.Read(ref _wake).Token;

    public bool IsSuspendWanted => _isSuspendWanted;

    /// <summary>Ends the wait in hand early, so that the run looks again at what it waits for.</summary>
    public void Nudge() => Interlocked.Exchange(ref _wake, new CancellationTokenSource()).Cancel();

    public void Suspend()
    {
        _isSuspendWanted = true;
        Nudge();
    }

    /// <param name="skip">The step whose wait is to end. It names the step, so that it cannot hit a later one.</param>
    public void Resume(long? skip = null)
    {
        Interlocked.Exchange(ref _skipped, skip ?? 0);
        _isSuspendWanted = false;
        Nudge();
    }

    /// <summary>Answers the prompt of one step.</summary>
    public void Answer(long step)
    {
        Interlocked.Exchange(ref _answered, step);
        Nudge();
    }

    public bool IsAnswered(long step) => Interlocked.Read(ref _answered) == step;

    /// <summary>Whether a wait of this step is to be skipped. It says so once.</summary>
    public bool TakeSkip(long step) => Interlocked.CompareExchange(ref _skipped, 0, step) == step;
}
