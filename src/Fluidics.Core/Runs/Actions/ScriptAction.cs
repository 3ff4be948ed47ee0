namespace Fluidics.Runs;

/// <summary>Has the run's caller execute a script. A rehearsal does not.</summary>
/// <param name="script">What only the caller understands.</param>
internal sealed class ScriptAction(object script) : RowAction
{
    public override bool IsOpenEnded => true;

    public override void Run(RowRunner rows)
    {
        rows.Begin();
        var job = new ScriptJob(script, rows.Control.Nudge);
        rows.Holds.HoldFor(new Awaited(_ => job.IsDone, () => "", null) { Job = job });

        // A script that the end of the run has broken off is over too, and must not count as confirmed.
        rows.Stop.ThrowIfCancellationRequested();
        if (job.Failure is { } failure)
        {
            throw new FluidException(FluidError.ScriptFailed, failure.Reason, failure.InnerException);
        }
    }
}

/// <summary>One turn of a script. The run goes on watching its devices, while another thread executes it.</summary>
internal sealed class ScriptJob(object script, Action done)
{
    private volatile bool _isDone;
    private int _isTaken;

    public bool IsDone => _isDone;

    public FluidException? Failure { get; private set; }

    /// <summary>Executes it on this thread, unless that has been done.</summary>
    public void Execute(Action<object> execute)
    {
        if (Interlocked.Exchange(ref _isTaken, 1) == 1)
        {
            return;
        }

        try
        {
            execute(script);
        }
        catch (FluidException error)
        {
            Failure = error;
        }

        _isDone = true;
        done();
    }
}
