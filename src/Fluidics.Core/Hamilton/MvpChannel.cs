namespace Fluidics.Hamilton;

/// <summary>One of the unit's protocols (manual 4.1). The driver above it is the same for all.</summary>
internal abstract class MvpChannel(DeviceLink link)
{
    /// <summary>Manual 4.2.3.</summary>
    protected static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>The first poll comes this long after the valve should have arrived, since one that is early costs a whole interval.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromMilliseconds(4);

    public MvpMemory Memory { get; } = link.Unit.State<MvpMemory>();

    protected DeviceLink Link => link;

    protected int Address { get; } = link.Options.Address!.Value;

    /// <summary>Readies a port that has just been opened.</summary>
    public virtual void Open(CancellationToken cancel)
    {
    }

    public virtual bool CanAsk(MvpQuery query) => true;

    public abstract MvpAnswer Ask(MvpQuery query, CancellationToken cancel);

    /// <summary>Hands the unit a command string, which runs at most once, and returns its acknowledgement.</summary>
    public abstract MvpAnswer Start(MvpJob job, CancellationToken cancel);

    public abstract MvpAnswer Terminate(CancellationToken cancel);

    public abstract void Broadcast(MvpBroadcast group, string command, CancellationToken cancel);

    /// <summary>The channel's own checks for <see cref="FluidDevice.Inspections"/>.</summary>
    public virtual IEnumerable<Inspection> Inspections() => [];

    /// <summary>Asks for the status, as one of the polls that are kept apart.</summary>
    public MvpAnswer Poll(CancellationToken cancel)
    {
        var status = Ask(MvpQuery.Status, cancel);
        Memory.LastPoll = link.Clock.Now;
        return status;
    }

    /// <summary>Waits until the unit is ready or, unless told to pass over errors, reports one. Null when the time is up.</summary>
    public virtual MvpAnswer? AwaitEnd(MvpJob job, Waiter waiter, bool heedsErrors, CancellationToken cancel)
    {
        while (waiter.Next(PauseBeforePoll(job), job.Activity, cancel))
        {
            var status = Poll(cancel);
            if (!status.IsBusy || (heedsErrors && status.Error != MvpError.None))
            {
                return status;
            }
        }

        return null;
    }

    /// <summary>A last stretch no longer than one move is slept through, so that the poll after it meets the end.</summary>
    private TimeSpan PauseBeforePoll(MvpJob job)
    {
        var now = link.Clock.Now;
        var left = job.Due - now;
        var pause = left <= TimeSpan.Zero ? TimeSpan.Zero : left <= MvpTravel.FullTurn ? left + Margin : PollInterval;
        return Durations.Max(pause, Memory.LastPoll + PollInterval - now);
    }
}
