using Fluidics.Timing;

namespace Fluidics;

/// <summary>
/// One goal for one device, which stands until the device confirms it or its time is up. The tries run on threads of
/// their own, so they go on whatever becomes of the caller.
/// </summary>
internal sealed class StopRequest(DeviceLink link, StopGoal goal, Action<StopRequest> ended)
{
    private static readonly TimeSpan WaitSlice = TimeSpan.FromMilliseconds(50);

    private readonly object _sync = new();
    private readonly List<IDisposable> _bars = [];
    private readonly TimeSpan _madeAt = link.Clock.Now;
    private IDisposable? _nextTry;
    private TimeSpan? _failingSince;
    private TimeSpan? _lastChance;
    private bool _isTrying;
    private bool _isRenewed;
    private int _triesBegun;
    private int _triesEnded;

    // The first try that began after the last renewal. What earlier ones met is no answer to that caller.
    private int _awaitedTry;

    // Cancelled if the router has been stopped during the try, which can undo the try's work before it is read back.
    private CancellationToken _routerStop;
    private volatile bool _isOver;
    private volatile FluidException? _failure;

    public DeviceLink Link => link;

    public StopGoal Goal => goal;

    public bool IsOver => _isOver;

    /// <summary>Why the last try failed. Once the request is over, null means that the device confirmed it.</summary>
    public FluidException? Failure => _failure;

    public TimeSpan Age => Clock.Now - _madeAt;

    private Clock Clock => link.Clock;

    /// <summary>How a request whose last try failed stands, in words for the user.</summary>
    public string Describe() => $"{goal.Name} is not confirmed yet, and is still being tried. {Failure?.Reason}";

    /// <summary>
    /// Has a whole new try made, and keeps ordinary traffic off the line until its halt is out. It returns false if
    /// the request is over.
    /// </summary>
    public bool Renew()
    {
        lock (_sync)
        {
            if (!_isOver)
            {
                _bars.Add(link.BarTraffic());
                (_isRenewed, _failingSince, _awaitedTry) = (true, null, _triesBegun + 1);
            }

            return !_isOver;
        }
    }

    /// <summary>Starts a try, unless one is under way.</summary>
    public void TryNow()
    {
        if (BeginTrying())
        {
            Workers.Run(KeepTrying);
        }
    }

    public void TryAfterPause()
    {
        lock (_sync)
        {
            _nextTry = _isOver ? null : Clock.Schedule(goal.Pause, TryOnAlarm);
        }
    }

    /// <summary>Has the request given up in that time at the latest, since its device is about to be let go.</summary>
    public void Limit(TimeSpan time)
    {
        lock (_sync)
        {
            _lastChance ??= Clock.Now + time;
        }
    }

    /// <summary>Ends a request whose goal is no longer wanted.</summary>
    public void Withdraw()
    {
        lock (_sync)
        {
            End(null);
        }
    }

    /// <summary>
    /// Waits until the request is over, or until <paramref name="isEnough"/> holds after a try that failed.
    /// </summary>
    /// <param name="tick">Called on this thread every so often meanwhile.</param>
    public void Wait(CancellationToken cancel, Func<bool>? isEnough = null, Action? tick = null)
    {
        while (!_isOver && !(HasAwaitedTryFailed() && isEnough?.Invoke() == true))
        {
            cancel.ThrowIfCancellationRequested();
            bool mustSkip;
            lock (_sync)
            {
                // A clock that skips moves only when someone sleeps on it.
                mustSkip = !_isOver && !_isTrying && Clock.IsSkipping;
                _ = _isOver || mustSkip || Monitor.Wait(_sync, WaitSlice);
            }

            if (mustSkip)
            {
                Clock.Sleep(goal.Pause, cancel);
            }

            tick?.Invoke();
        }
    }

    /// <summary>Waits in real time, and no longer than <paramref name="limit"/>, until one try has ended.</summary>
    public void WaitForFirstTry(TimeSpan limit)
    {
        var end = Clock.System.Now + limit;
        lock (_sync)
        {
            while (!_isOver && _triesEnded == 0 && end - Clock.System.Now is { Ticks: > 0 } left)
            {
                Monitor.Wait(_sync, left);
            }
        }
    }

    /// <summary>
    /// For a change that must come after this request: has it tried at once, and throws if it then still stands.
    /// </summary>
    public void SeeThrough(CancellationToken cancel)
    {
        lock (_sync)
        {
            // A try that is under way may have begun before the device came back.
            for (
                var wanted = _triesBegun + 1;
                !_isOver && (_triesEnded < wanted || _failure is null);
                Monitor.Wait(_sync, WaitSlice)
            )
            {
                cancel.ThrowIfCancellationRequested();
                TryNow();
            }

            if (!_isOver && _failure is { } failure)
            {
                throw failure.Restate($"Nothing was changed. {Describe()}");
            }
        }
    }

    private bool HasAwaitedTryFailed()
    {
        lock (_sync)
        {
            return _failure is not null && _triesEnded >= _awaitedTry;
        }
    }

    private bool BeginTrying()
    {
        lock (_sync)
        {
            if (_isOver || _isTrying)
            {
                return false;
            }

            _nextTry?.Dispose();
            return _isTrying = true;
        }
    }

    private void TryOnAlarm()
    {
        // A clock that skips runs this on whichever thread sleeps, which may be in the middle of a change.
        if (link.Shared.ChangeLock.IsMine || link.Shared.FrameLock.IsMine)
        {
            TryAfterPause();
        }
        else if (BeginTrying())
        {
            KeepTrying();
        }
    }

    private void KeepTrying()
    {
        while (TryOnce()) { }
    }

    /// <returns>Whether another try is to follow at once.</returns>
    private bool TryOnce()
    {
        lock (_sync)
        {
            _isRenewed = false;
            _triesBegun++;
        }

        // The caller of a renewal that this try takes up may not have cancelled the unit's work yet.
        link.Shared.AwaitCancelled();
        _routerStop = link.Router?.Shared.StopToken ?? default;
        try
        {
            return Conclude(HaltAndFinish(), null);
        }
        catch (OperationCanceledException)
        {
            // A later stop, or the end of a command string, has cut in.
            return !_isOver;
        }
        catch (Exception error)
        {
            // Whatever went wrong, this thread must live to tell it.
            var failure = error as FluidException ?? new FluidException(FluidError.DeviceFault, error.Message, error);
            return Conclude(isConfirmed: false, failure.At(link.Name, link.PortName));
        }
    }

    private bool HaltAndFinish()
    {
        AwaitRouter();
        if (goal.Halt is { } halt)
        {
            link.Shared.RunUrgently(halt, CancellationToken.None);
        }

        // The token is taken before the bars go: a stop that raises them again is then sure to cancel what follows.
        var cancel = link.Shared.StopToken;
        DropBars();
        if (goal.Finish is not { } finish)
        {
            return true;
        }

        // What a cancelled command has left to do comes first, as does the router's stop: either could undo the
        // safe state.
        using var scope = new OperationScope(link, ref cancel).HoldChanges(() =>
            link.Shared.Stops.Find(other => other.Goal is CleanUpGoal) ?? FindRouterStop()
        );
        return _isOver || finish(cancel);
    }

    /// <summary>
    /// A module is stopped after its router, whose program would reopen it and whose halt undoes its safe state.
    /// </summary>
    private void AwaitRouter()
    {
        if (FindRouterStop() is { } router)
        {
            DropBars();
            router.Wait(CancellationToken.None, tick: DropBars);
            lock (_sync)
            {
                _failingSince ??= router.Failure is null ? null : router._failingSince;
            }
        }
    }

    private StopRequest? FindRouterStop() =>
        goal is SafeStateGoal ? link.Router?.Shared.Stops.Find(other => other.Goal is SafeStateGoal) : null;

    private bool Conclude(bool isConfirmed, FluidException? failure)
    {
        lock (_sync)
        {
            _triesEnded = _triesBegun;
            if (_isOver || _isRenewed)
            {
                return !_isOver;
            }

            _failingSince ??= Clock.Now;
            var isTimeUp = Clock.Now - _failingSince >= goal.Patience(link) || Clock.Now >= _lastChance;
            var isRefused = failure is not null && !link.IsOutOfReach(failure) && !_routerStop.IsCancellationRequested;
            var isHopeless = link.State == DeviceState.Closed || (isRefused && goal.KeepsChangesOut);
            if (isConfirmed || isTimeUp || isHopeless)
            {
                End(
                    isConfirmed
                        ? null
                        : failure ?? link.Fail(FluidError.MoveTimeout, "The device did not get there in time.")
                );
                return false;
            }

            (_failure, _isTrying) = (failure, false);
            DropBars();
            TryAfterPause();
            Monitor.PulseAll(_sync);
            return false;
        }
    }

    private void End(FluidException? failure)
    {
        if (!_isOver)
        {
            _failure = failure;
            _nextTry?.Dispose();
            DropBars();

            // The supervisor hears of it before any waiter does.
            ended(this);
            _isOver = true;
            Monitor.PulseAll(_sync);
        }
    }

    private void DropBars()
    {
        lock (_sync)
        {
            _bars.ForEach(bar => bar.Dispose());
            _bars.Clear();
        }
    }
}
