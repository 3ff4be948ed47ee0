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

    /// <summary>The error that the unit showed last.</summary>
    public MvpError LastError { get; set; }

    /// <summary>
    /// The error with which the unit refused the test for a syringe. It may stay in the status until the next command
    /// string, and says nothing about the user's own.
    /// </summary>
    public MvpError ProbeError { get; set; }

    /// <summary>The count of the unit's announced starts when it last passed the test for a syringe.</summary>
    public int ProbedAtStart { get; set; }

    /// <summary>The output side that was set last.</summary>
    public MvpOutputSide? Side { get; set; }

    /// <summary>The string that filled the command buffer last.</summary>
    public string Buffer { get; private set; } = "";

    public MvpHeldState Held { get; set; } = new();

    /// <param name="before">The error that the unit showed just before the test.</param>
    public void NoteRefusedProbe(MvpError error, MvpError before)
    {
        var isUsersOwn = error == LastError || (error == before && Running is not null);
        ProbeError = isUsersOwn ? MvpError.None : error;
    }

    public void NoteAccepted(MvpJob job)
    {
        Buffer = job.Command is "R" or "X" ? Buffer : job.Command;
        Held = Held.IsEmpty ? Held : Held.Without(MvpParser.Parse(job.Command));
        job.Accepted?.Invoke();
    }

    public void NoteBroadcast(MvpJob job)
    {
        (ProbeError, Running) = (MvpError.None, job);
        NoteAccepted(job);
    }

    /// <summary>Forgets the job, unless another has taken its place.</summary>
    public void Ended(MvpJob? job) => Interlocked.CompareExchange(ref _running, null, job);
}
