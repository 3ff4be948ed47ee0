namespace Fluidics.Hamilton;

/// <summary>What is remembered of one unit, by all connections to it.</summary>
internal sealed class MvpMemory
{
    private MvpJob? _running;

    /// <summary>The job that was accepted last, until it is seen to end.</summary>
    public MvpJob? Running
    {
        get => Volatile.Read(ref _running);
        set => Volatile.Write(ref _running, value);
    }

    /// <summary>When the last poll was answered.</summary>
    public TimeSpan LastPoll { get; set; } = TimeSpan.FromDays(-1);

    /// <summary>
    /// The count of broadcasts when that poll said ready; -1 if it did not, or if a command string has gone out since.
    /// </summary>
    public int ReadyAtBroadcast { get; set; } = -1;

    /// <summary>Forgets the job, unless another has taken its place.</summary>
    public void Ended(MvpJob? job) => Interlocked.CompareExchange(ref _running, null, job);
}
