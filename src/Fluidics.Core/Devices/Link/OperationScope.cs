using Fluidics.Lines;

namespace Fluidics;

/// <summary>
/// A stretch of work on one unit, which the caller's token or a stop can end. It may hold one of the unit's locks.
/// </summary>
internal sealed class OperationScope : IDisposable
{
    /// <summary>
    /// How long a cancelled caller waits for the clean-up, which leaves room to return within 200 ms.
    /// </summary>
    private static readonly TimeSpan CleanUpWait = TimeSpan.FromMilliseconds(110);

    private readonly DeviceLink _link;
    private readonly CancellationToken _caller;
    private readonly CancellationToken _stop;
    private readonly CancellationTokenSource _linked;
    private PriorityLock.Pass? _pass;
    private StopGoal? _cleanUp;

    /// <param name="cancel">From here on it also fires on a stop.</param>
    /// <param name="stop">The unit's stop token, for work that was asked for earlier than now.</param>
    public OperationScope(DeviceLink link, ref CancellationToken cancel, CancellationToken? stop = null)
    {
        (_link, _caller, _stop) = (link, cancel, stop ?? link.Shared.StopTokenHere);
        _caller.ThrowIfCancellationRequested();
        _stop.ThrowIfCancellationRequested();
        _linked = CancellationTokenSource.CreateLinkedTokenSource(_caller, _stop);
        cancel = _linked.Token;
    }

    private SharedDeviceState Shared => _link.Shared;

    /// <summary>Takes the unit's frame lock until the scope ends.</summary>
    public OperationScope HoldFrames()
    {
        try
        {
            _pass = Shared.FrameLock.Enter(Shared.IsUrgentHere, _linked.Token);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>Takes the unit's change lock until the scope ends, once no stop is ahead of it.</summary>
    /// <param name="findStopAhead">Gives a stop that must be confirmed first, if one stands.</param>
    public OperationScope HoldChanges(Func<StopRequest?> findStopAhead)
    {
        try
        {
            var (isNested, isUrgent) = (Shared.ChangeLock.IsMine, Shared.IsUrgentHere);
            _pass = Shared.ChangeLock.Enter(isUrgent, _linked.Token);
            while (!isNested && findStopAhead() is { } stop)
            {
                Release();
                stop.SeeThrough(_linked.Token);
                _pass = Shared.ChangeLock.Enter(isUrgent, _linked.Token);
            }

            Shared.Holder = (_stop, isUrgent);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>
    /// Sets what makes the device safe should the scope end cancelled. The supervisor runs it ahead of any other
    /// change, and goes on in the background if the device is slow to answer.
    /// </summary>
    /// <param name="name">What it is for a message, such as "The locking of the EEPROM".</param>
    public void IfCancelled(string name, Action<CancellationToken> cleanUp) =>
        _cleanUp = new CleanUpGoal(name, cleanUp);

    /// <summary>Withdraws the clean-up.</summary>
    public void Complete() => _cleanUp = null;

    public void Dispose()
    {
        // The causes are asked, because this thread may have seen one before it has reached the linked token.
        var isCancelled = _caller.IsCancellationRequested || _stop.IsCancellationRequested;
        var request = isCancelled && _cleanUp is { } goal ? StopSupervisor.Request(_link, goal) : null;
        Release();
        _linked.Dispose();

        // Inside an outer change the clean-up cannot begin yet, so there is nothing to wait for.
        if (!Shared.ChangeLock.IsMine)
        {
            request?.WaitForFirstTry(CleanUpWait);
        }
    }

    private void Release()
    {
        _pass?.Dispose();
        _pass = null;
    }
}
