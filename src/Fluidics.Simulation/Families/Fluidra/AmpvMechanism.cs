using Fluidics.Fluidra;

namespace Fluidics.Simulation.Fluidra;

/// <summary>
/// The state machine of the valve (manual 7.2): how it moves, and what it does by itself as time passes.
/// </summary>
internal sealed partial class AmpvMechanism(SimulatedAmpv unit, AmpvMemory memory, TimeSpan start)
{
    private static readonly TimeSpan StartDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TravelTime = TimeSpan.FromSeconds(4);

    private TimeSpan _now = start;
    private Phase _phase;
    private TimeSpan? _phaseEnd;
    private AmpvMode _target;

    // The ports of the wash under way that are yet to be counted.
    private readonly List<AmpvMode> _uncounted = [];
    private TimeSpan _lastBackwash = start;
    private TimeSpan _lastWaste = start;

    private enum Phase
    {
        Resting,

        /// <summary>It has taken a request, and the status does not show that yet.</summary>
        Starting,
        Turning,
        Washing,
    }

    public AmpvMode Mode { get; private set; } = AmpvMode.Filtration;

    public bool IsPumpOn =>
        Requests.HasFlag(AmpvRequests.Manual)
            ? Requests.HasFlag(AmpvRequests.Pump)
            : Mode is not (AmpvMode.InTransit or AmpvMode.Closed) && !unit.IsPumpClockOff;

    /// <summary>The next arrival fails.</summary>
    public bool IsBlocked { get; set; }

    public int[] Runs { get; } = new int[7];

    public int MovesUnderPressure { get; private set; }

    public TimeSpan TimeInWaste { get; private set; }

    public int HoursSinceBackwash => (ushort)(long)(_now - _lastBackwash).TotalHours;

    public int HoursSinceWaste => (ushort)(long)(_now - _lastWaste).TotalHours;

    private bool IsFiltering => _phase == Phase.Resting && Mode == AmpvMode.Filtration && !HasError;

    private TimeSpan? TimedBackwashDue =>
        IsFiltering && memory[0x26] > 0 ? _lastBackwash + TimeSpan.FromDays(memory[0x26]) : null;

    public void RunUntil(TimeSpan now)
    {
        while (new[] { _phaseEnd, WatchdogDue, _confirmBy, TimedBackwashDue }.Min() is { } due && due <= now)
        {
            Pass(due);
            if (_phaseEnd == due)
            {
                EndPhase();
            }
            else if (WatchdogDue == due)
            {
                FireWatchdog();
            }
            else if (_confirmBy == due)
            {
                (_confirmBy, Requests) = (null, Requests & ~AmpvRequests.Waste);
            }
            else
            {
                SetOut(AmpvMode.Backwash, AmpvRequests.None);
            }

            Serve();
        }

        Pass(now);
    }

    /// <summary>It starts in Filtration, with no alarm and no request (manual 7.2.1, 9).</summary>
    public void PowerUp()
    {
        (Mode, _phase, _phaseEnd, _confirmBy, _forced, Requests, _serving) = (
            AmpvMode.Filtration,
            Phase.Resting,
            null,
            null,
            null,
            AmpvRequests.None,
            AmpvRequests.None
        );
        (HasError, Active, Latched, _poweredAt, _fedAt) = (false, AmpvAlarms.None, AmpvAlarms.None, _now, _now);
        _uncounted.Clear();
    }

    public override string ToString() =>
        $"{Mode} {_phase} for {_target}, requests {Requests}, "
        + $"latched {Latched}, error {HasError}, runs {string.Join(" ", Runs)}";

    private void Pass(TimeSpan until)
    {
        until = Durations.Max(until, _now);
        if (Mode == AmpvMode.Waste)
        {
            (TimeInWaste, _lastWaste) = (TimeInWaste + until - _now, until);
        }

        _now = until;
    }

    private void SetOut(AmpvMode target, AmpvRequests serving) =>
        (_phase, _phaseEnd, _target, _serving) = (Phase.Starting, _now + StartDelay, target, serving);

    private void TurnTo(AmpvMode target)
    {
        (Mode, _phase, _phaseEnd, _target) = (AmpvMode.InTransit, Phase.Turning, _now + TravelTime, target);
        MovesUnderPressure += IsPumpOn ? 1 : 0;
    }

    private void EndPhase()
    {
        if (_phase == Phase.Starting)
        {
            Runs[(int)_target]++;
            _lastBackwash = _target == AmpvMode.Backwash ? _now : _lastBackwash;
            TurnTo(_target);
        }
        else if (_phase == Phase.Washing)
        {
            TurnTo(Mode == AmpvMode.Backwash ? AmpvMode.Rinse : AmpvMode.Filtration);
        }
        else if (IsBlocked)
        {
            IsBlocked = false;
            Raise(AmpvAlarms.MotorOverload | (AmpvAlarms)(1 << (int)_target));
        }
        else
        {
            Arrive();
        }
    }

    private void Arrive()
    {
        var isWash = _target is AmpvMode.Backwash or AmpvMode.Rinse;
        (Mode, _phase, _phaseEnd) = (
            _target,
            isWash ? Phase.Washing : Phase.Resting,
            isWash ? _now + WashTime() : null
        );
        if (Mode != AmpvMode.Filtration)
        {
            _uncounted.Add(Mode);
        }

        if (!(isWash && unit.CountsWashAtEnd))
        {
            _uncounted.ForEach(port =>
                memory[
                    port switch
                    {
                        AmpvMode.Backwash => 0x32,
                        AmpvMode.Rinse => 0x33,
                        AmpvMode.Waste => 0x34,
                        AmpvMode.Circulation => 0x35,
                        _ => 0x36,
                    }
                ]++
            );
            _uncounted.Clear();
        }

        if (!(isWash && unit.HoldsWashRequest))
        {
            (Requests, _serving) = (Requests & ~_serving, AmpvRequests.None);
        }
    }

    /// <summary>A time of 0 means the panel's (manual 9).</summary>
    private TimeSpan WashTime() =>
        TimeSpan.FromSeconds(
            memory[_target == AmpvMode.Backwash ? 0x24 : 0x25] is > 0 and var seconds ? seconds
            : _target == AmpvMode.Backwash ? 30
            : 10
        );
}
