using Fluidics.Hamilton;

namespace Fluidics.Simulation.Hamilton;

internal readonly record struct MvpTally(long Moves, long Initializations, long Stores);

// Runs the command buffer.
internal sealed partial class MvpMachine
{
    private static readonly TimeSpan BootTime = TimeSpan.FromMilliseconds(500);

    /// <summary>What going back in a loop or on to another slot costs, so that no loop takes no time.</summary>
    private static readonly TimeSpan JumpTime = TimeSpan.FromMilliseconds(1);

    private readonly Dictionary<
        (MvpInstruction[] Steps, int At),
        (TimeSpan Time, MvpTally Tally, object Setup)
    > _laps = [];
    private MvpProgramRun _run = new([]);
    private Activity _activity;
    private TimeSpan _until;
    private int _haltedFor;
    private bool _isTerminating;
    private bool _willStall;

    private enum Activity
    {
        Idle,
        Waiting,
        Turning,
        Homing,
        Halted,
    }

    public MvpTally Tally { get; private set; }

    public bool IsRunning => _activity != Activity.Idle;

    public bool IsHalted => _activity == Activity.Halted;

    /// <summary>Whether T ended the last run.</summary>
    public bool WasTerminated => _isTerminating;

    /// <summary>When the command under way ends.</summary>
    public TimeSpan? NextEvent => IsRunning && !IsHalted ? _until : null;

    public void RunUntil(TimeSpan now)
    {
        while (NextEvent <= now)
        {
            Now = _until;
            Finish();
            while (_activity == Activity.Idle && !_run.IsOver && !_isTerminating && Error == MvpError.None)
            {
                Execute(_run.Steps[_run.Next++], now);
            }
        }

        Now = now;
    }

    public void Stall()
    {
        _willStall = true;
        _laps.Clear();
        if (_activity is Activity.Turning or Activity.Homing)
        {
            _until = Now;
            RunUntil(Now);
        }
    }

    /// <summary>Ends a halt as a pulse on its input would.</summary>
    /// <returns>False if what is running never ends.</returns>
    public bool HelpAlong()
    {
        if (IsHalted)
        {
            Resume();
        }

        return !IsRunning || _isTerminating || !_run.IsEndless(Slots);
    }

    private void Rewind()
    {
        (_run, _activity, _isTerminating) = (new MvpProgramRun(_buffer), Activity.Idle, false);
        _laps.Clear();
    }

    private void Resume()
    {
        (_activity, _until, _isTerminating) = (Activity.Waiting, Now, false);
        _laps.Clear();
        RunUntil(Now);
    }

    /// <summary>A move goes on to its end; anything else is cut short (manual 5.5).</summary>
    private void Terminate()
    {
        _isTerminating |= IsRunning;
        _activity = _activity is Activity.Turning or Activity.Homing ? _activity : Activity.Idle;
    }

    private void Finish()
    {
        var isHoming = _activity == Activity.Homing;
        if (_willStall && (isHoming || _activity == Activity.Turning))
        {
            _willStall = false;
            Valve.Freeze(Now);
            Valve.Condition |=
                MvpValveCondition.NotInitialized
                | (isHoming ? MvpValveCondition.InitializationError : MvpValveCondition.Stalled);
            Abort(isHoming ? MvpError.InitializationError : MvpError.ValveOverload);
        }
        else if (isHoming)
        {
            Valve.Condition = MvpValveCondition.None;
        }

        _activity = Activity.Idle;
    }

    private void Abort(MvpError error) => (Error, _run.Next) = (error, _run.Steps.Length);

    private void Execute(MvpInstruction step, TimeSpan limit)
    {
        switch (step.Letter)
        {
            case 'h' when !HasFactors && step.Value != MvpFactor.Enable:
                Abort(MvpError.InvalidCommand);
                break;
            case 's' or 'e' when unit.HasFaultyEeprom:
                Abort(MvpError.EepromFailure);
                break;
            case var _ when step.Turns:
                Turn(step);
                break;
            case 'h':
                Configure(step.Value);
                break;
            case 'M':
                (_activity, _until) = (Activity.Waiting, Now + TimeSpan.FromMilliseconds(step.Value));
                break;
            case 'H':
                (_activity, _haltedFor) = (Activity.Halted, step.Value);
                break;
            case 'J':
                Outputs = step.Value;
                break;
            case 'G' when _run.PassesLeft == 0:
                _laps.Remove((_run.Steps, _run.Next));
                _run.Pass(1);
                break;
            case 'G':
                _run.Pass(1 + Jump(_run.PassesLeft - 1, limit));
                break;
            case 's':
                (Slots[step.Value], _run.Next) = ([.. _run.Steps.Skip(_run.Next)], _run.Steps.Length);
                Tally = Tally with { Stores = Tally.Stores + 1 };
                break;
            case 'e':
                Jump(long.MaxValue, limit);
                _run = new MvpProgramRun(Slots[step.Value]);
                break;
        }
    }

    private void Turn(MvpInstruction step)
    {
        if (Valve.Condition.HasFlag(MvpValveCondition.Disabled))
        {
            return;
        }

        if (step.Initializes)
        {
            Valve.Side =
                step.Letter == 'h' ? Valve.Side
                : step.Letter == 'Z' ? MvpOutputSide.Right
                : MvpOutputSide.Left;
            Valve.Condition = MvpValveCondition.NotInitialized;
            Valve.Home(Now);
            (_activity, Tally) = (Activity.Homing, Tally with { Initializations = Tally.Initializations + 1 });
        }
        else if (Valve.Condition.HasFlag(MvpValveCondition.NotInitialized))
        {
            Abort(
                Valve.Condition.HasFlag(MvpValveCondition.Stalled) ? MvpError.ValveOverload : unit.UninitializedError
            );
        }
        else if (Valve.AngleOf(step.Move!) is not { } angle)
        {
            Abort(MvpError.InvalidOperand);
        }
        else
        {
            Valve.Turn(Now, unit.MissesNextMove ? angle + 3 : angle, step.Move!.Direction);
            (Valve.Condition, unit.MissesNextMove) = (
                unit.MissesNextMove ? MvpValveCondition.PositioningError : MvpValveCondition.None,
                false
            );
            (_activity, Tally) = (Activity.Turning, Tally with { Moves = Tally.Moves + 1 });
        }

        // A blocked valve gets half way.
        _until = _willStall ? Now + (Valve.Arrival - Now).Times(0.5) : Valve.Arrival;
    }

    private void Configure(int factor)
    {
        switch (factor)
        {
            case MvpFactor.EnableMovement:
                Valve.Condition &= ~MvpValveCondition.Disabled;
                break;
            case MvpFactor.DisableMovement:
                Valve.Condition |= MvpValveCondition.Disabled;
                break;
            case MvpFactor.Enable or MvpFactor.Disable:
                HasFactors = factor == MvpFactor.Enable;
                break;
            case MvpFactor.Reset:
                Reset();
                break;
            default:
                Valve.Type = (MvpValveType)(factor - MvpFactor.ValveType);
                break;
        }
    }

    public void Reset()
    {
        ResetCount++;
        PowerUp(BootTime);
    }

    /// <summary>
    /// Takes a jump. Where the last lap left everything as it was, whole laps up to <paramref name="limit"/> are
    /// counted rather than run, so that a year of an endless loop passes at once. Returns their number.
    /// </summary>
    private long Jump(long most, TimeSpan limit)
    {
        var laps = 0L;
        if (_laps.TryGetValue((_run.Steps, _run.Next), out var last) && last.Setup.Equals(Setup))
        {
            laps = Math.Min(most, (limit - Now).Ticks / (Now - last.Time).Ticks);
            long Scaled(long now, long before) => now + (laps * (now - before));
            Now = TimeSpan.FromTicks(Scaled(Now.Ticks, last.Time.Ticks));
            Tally = new MvpTally(
                Scaled(Tally.Moves, last.Tally.Moves),
                Scaled(Tally.Initializations, last.Tally.Initializations),
                Tally.Stores
            );
        }

        _laps[(_run.Steps, _run.Next)] = (Now, Tally, Setup);
        (_activity, _until) = (Activity.Waiting, Now + JumpTime);
        return laps;
    }
}
