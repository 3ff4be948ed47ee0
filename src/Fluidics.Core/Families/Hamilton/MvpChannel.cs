namespace Fluidics.Hamilton;

/// <summary>One of the unit's protocols (manual 4.1). The driver above it is the same for all.</summary>
internal abstract class MvpChannel(DeviceLink link)
{
    /// <summary>Manual 4.2.3.</summary>
    protected static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// The first poll comes this long after the valve should have arrived, since one that is early costs a whole
    /// interval.
    /// </summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMilliseconds(4);

    public MvpMemory Memory { get; } = link.Shared.Remembered<MvpMemory>();

    /// <summary>For a protocol that cannot ask: whether movement was turned off from here.</summary>
    public virtual bool IsMovementKnownOff => false;

    /// <summary>
    /// For a protocol that cannot ask: whether the unit has announced a start since its last command.
    /// </summary>
    public virtual bool HasRestarted => false;

    /// <summary>For a protocol that cannot ask: whether the unit has started, and not been initialized since.</summary>
    public virtual bool IsKnownUninitialized => false;

    /// <summary>For a protocol that cannot ask: how many starts the unit has announced.</summary>
    public virtual int Starts => 0;

    /// <summary>How many broadcasts have gone to the unit.</summary>
    protected virtual int Broadcasts => 0;

    protected DeviceLink Link => link;

    protected int Address { get; } = link.Options.Address!.Value;

    /// <summary>Readies a port that has just been opened.</summary>
    public virtual void Open(CancellationToken cancel) { }

    public virtual bool CanAsk(MvpQuery query) => true;

    public MvpAnswer Ask(MvpQuery query, CancellationToken cancel)
    {
        var answer = Query(query, cancel);
        var isStatus = !query.HasData;
        if (answer.Error != MvpError.None && answer.Error == Memory.ProbeError && (isStatus || answer.Data.Length > 0))
        {
            answer = answer with { Error = MvpError.None, ShowedProbeError = true };
        }

        Memory.LastError = isStatus ? answer.Error : Memory.LastError;
        return answer;
    }

    /// <summary>Hands the unit a command string, which runs at most once, and returns its acknowledgement.</summary>
    public MvpAnswer Start(MvpJob job, CancellationToken cancel)
    {
        using var hold = link.HoldFrames(ref cancel);
        Memory.ReadyAtBroadcast = -1;
        try
        {
            return Send(job, cancel);
        }
        finally
        {
            Memory.ProbeError = MvpError.None;
        }
    }

    public abstract MvpAnswer Terminate(CancellationToken cancel);

    /// <summary>The channel's own checks for <see cref="FluidDevice.Inspections"/>.</summary>
    public virtual IEnumerable<Inspection> Inspections() => [];

    /// <summary>Asks for the status, as one of the polls that are kept apart.</summary>
    public MvpAnswer Poll(CancellationToken cancel)
    {
        link.Clock.Sleep(Durations.Max(TimeSpan.Zero, Memory.LastPoll + PollInterval - link.Clock.Now), cancel);
        using var hold = link.HoldFrames(ref cancel);
        var broadcasts = Broadcasts;
        var status = Ask(MvpQuery.Status, cancel);
        (Memory.LastPoll, Memory.ReadyAtBroadcast) = (link.Clock.Now, status.IsBusy ? -1 : broadcasts);
        return status;
    }

    /// <summary>
    /// Whether the unit is ready for a command string. A poll that said so a moment ago will do, if nothing was sent
    /// since.
    /// </summary>
    public bool IsIdle(CancellationToken cancel) =>
        (Memory.ReadyAtBroadcast == Broadcasts && link.Clock.Now - Memory.LastPoll < PollInterval)
        || !Poll(cancel).IsBusy;

    /// <summary>
    /// Waits until the unit is ready or, unless told to pass over errors, reports a new one. Null when the time is up.
    /// </summary>
    public virtual MvpAnswer? AwaitEnd(MvpJob job, PollLoop polls, bool heedsErrors, CancellationToken cancel)
    {
        while (polls.Next(PauseBeforePoll(job), job.Activity, cancel))
        {
            var status = Poll(cancel);
            if (!status.IsBusy || (heedsErrors && status.Error != MvpError.None && status.Error != job.OldError))
            {
                return status;
            }
        }

        return null;
    }

    protected abstract MvpAnswer Query(MvpQuery query, CancellationToken cancel);

    /// <inheritdoc cref="Start"/>
    protected abstract MvpAnswer Send(MvpJob job, CancellationToken cancel);

    /// <summary>
    /// A last stretch no longer than one move is slept through, so that the poll after it meets the end.
    /// </summary>
    private TimeSpan PauseBeforePoll(MvpJob job)
    {
        var now = link.Clock.Now;
        var left = job.Due - now;
        var pause =
            left <= TimeSpan.Zero ? TimeSpan.Zero
            : left <= MvpTravel.FullTurn ? left + Margin
            : PollInterval;
        return Durations.Max(pause, Memory.LastPoll + PollInterval - now);
    }
}
