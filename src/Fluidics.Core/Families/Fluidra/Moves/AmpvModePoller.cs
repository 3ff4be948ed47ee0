namespace Fluidics.Fluidra;

/// <summary>
/// Polls a valve through one change of mode. It notices an error, a valve that is stuck and a line that stays dead.
/// </summary>
internal sealed class AmpvModePoller
{
    private readonly AmpvWire _wire;
    private readonly AmpvMode _target;
    private readonly PollLoop _polls;
    private readonly HashSet<AmpvMode> _seen = [];
    private ushort[]? _washTimes;
    private AmpvMode? _mode;
    private TimeSpan _since;
    private TimeSpan? _lastRead;

    /// <param name="stay">Time in Waste, which the user's timeout does not count.</param>
    public AmpvModePoller(AmpvWire wire, AmpvMode target, WaitOptions? wait, TimeSpan? stay = null)
    {
        (_wire, _target) = (wire, target);
        var expected =
            target is AmpvMode.Backwash or AmpvMode.Rinse && wait?.Progress is not null
                ? AmpvTimes.Expected(target, stay, WashTime(AmpvMode.Backwash), WashTime(AmpvMode.Rinse))
                : AmpvTimes.Expected(target, stay);
        _polls = new PollLoop(
            wire.Link.Clock,
            new WaitOptions { Progress = wait?.Progress, Timeout = wait?.Timeout + (stay ?? TimeSpan.Zero) },
            expected,
            null
        );
    }

    /// <summary>For a stop, which wants Filtration and no more: an error leads there too.</summary>
    public bool IgnoresError { get; init; }

    public TimeSpan Elapsed => _polls.Elapsed;

    /// <summary>
    /// How long the mode has been what it is, or since <see cref="Forget"/>. It counts up to the last read, since
    /// nothing is known of the time after that, in which the process may have stood still.
    /// </summary>
    public TimeSpan InMode => Durations.Max((_lastRead ?? _since) - _since, TimeSpan.Zero);

    /// <summary>The earliest that the present mode can have begun: when the valve was last seen in another.</summary>
    public TimeSpan EarliestArrival { get; private set; }

    public bool HasSeen(AmpvMode mode) => _seen.Contains(mode);

    /// <summary>Starts afresh, as after a request.</summary>
    public void Forget()
    {
        _seen.Clear();
        _since = Elapsed;
    }

    public AmpvMode ReadMode() => Read(_wire.ReadMode).Mode;

    public AmpvState ReadState() => Read(_wire.ReadState);

    /// <summary>Repeats <paramref name="isDone"/> until it holds.</summary>
    /// <param name="end">For a stay of the user's choosing: when it is over, whatever the line does.</param>
    public void Until(string goal, Func<bool> isDone, TimeSpan? end = null)
    {
        TimeSpan? unheardSince = null;
        do
        {
            try
            {
                if (Elapsed >= end || isDone())
                {
                    return;
                }

                unheardSince = null;
                if (end is null && _polls.Timeout is null && InMode > Allowance())
                {
                    throw Late(goal, InMode);
                }
            }
            catch (FluidException error) when (error.IsLineFault && error.Error != FluidError.ConnectionLost)
            {
                if (Elapsed - (unheardSince ??= Elapsed) >= AmpvTimes.Unheard)
                {
                    var reason =
                        $"The valve was last seen in {_mode} and may be carrying on, "
                        + $"but it no longer answers. {error.Reason}";
                    throw error.Restate(reason);
                }
            }
        } while (
            _polls.Next(
                Durations.Min(AmpvTimes.Poll, end - Elapsed ?? AmpvTimes.Poll),
                $"{(_mode == AmpvMode.InTransit ? "Turning" : _mode)}, waiting for {goal}",
                _wire.Cancel
            )
        );

        throw Late(goal, _polls.Timeout!.Value);
    }

    private AmpvState Read(Func<AmpvState> read)
    {
        var began = Elapsed;
        var state = _wire.Course.Saw(read());
        _seen.Add(state.Mode);
        if (state.Mode != _mode)
        {
            (_mode, _since, EarliestArrival) = (state.Mode, Elapsed, _lastRead ?? began);
        }

        _lastRead = began;
        if (state.HasError && !IgnoresError)
        {
            ThrowIfErrorMatters(state.Mode);
        }

        return state;
    }

    /// <summary>The maintenance alarm keeps no valve from going to Filtration, or from staying at a port.</summary>
    private void ThrowIfErrorMatters(AmpvMode mode)
    {
        var alarms = new AmpvAlarmRegisters(_wire);
        var isThere = mode == _target && mode is AmpvMode.Closed or AmpvMode.Circulation;
        if (!((_target == AmpvMode.Filtration || isThere) && alarms.IsOnlyMaintenanceDue()))
        {
            throw alarms.Fault();
        }
    }

    /// <summary>How long the present mode may last when the user gave no timeout.</summary>
    private TimeSpan Allowance() =>
        _mode switch
        {
            AmpvMode.Backwash or AmpvMode.Rinse => (WashTime(_mode.Value) ?? TimeSpan.FromSeconds(AmpvMap.LongestWash))
                + AmpvTimes.Travel,
            AmpvMode.InTransit => AmpvTimes.Travel,
            _ => AmpvTimes.Start.Times(4),
        };

    /// <summary>Null where the time is chosen on the panel.</summary>
    private TimeSpan? WashTime(AmpvMode mode) =>
        (_washTimes ??= _wire.Read(AmpvMap.BackwashTime, 2))[mode == AmpvMode.Backwash ? 0 : 1] is > 0 and var seconds
            ? TimeSpan.FromSeconds(seconds)
            : null;

    private FluidException Late(string goal, TimeSpan waited) =>
        _wire.Link.Fail(
            FluidError.MoveTimeout,
            $"The valve was last seen in {_mode} after "
                + $"{Durations.Format(TimeSpan.FromMilliseconds(Math.Floor(waited.TotalMilliseconds)))} of "
                + $"waiting for {goal}. It may be carrying on: look at Get-AmpvStatus, or give a longer -Timeout."
        );
}
