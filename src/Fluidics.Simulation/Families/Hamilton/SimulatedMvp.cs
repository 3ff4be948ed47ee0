using Fluidics.Hamilton;
using Fluidics.Lines;

namespace Fluidics.Simulation.Hamilton;

/// <summary>
/// A simulated Hamilton MVP/4 with an eight-way valve. Like a real one, it must be initialized before it moves.
/// </summary>
public sealed partial class SimulatedMvp : SimulatedDevice
{
    private readonly int _address;
    private readonly LineSettings _line;
    private readonly MvpMachine _machine;
    private readonly MvpSerialInterface _serial;
    private readonly MvpCanInterface? _can;

    internal SimulatedMvp(SimulatedWire wire, int address, LineSettings line, SimulatedCanAdapter? adapter, int bitRate)
        : base(wire)
    {
        (_address, _line, Adapter) = (address, line, adapter);
        _machine = new MvpMachine(this, address, wire.Now);
        _serial = new MvpSerialInterface(this, _machine, address);
        _can = adapter is null ? null : new MvpCanInterface(this, _machine, address, bitRate, adapter);
    }

    public override int? Address => _address;

    /// <summary>The adapter in front of a unit on a CAN bus.</summary>
    public SimulatedCanAdapter? Adapter { get; }

    /// <summary>Where the valve truly is; null while it turns or rests between ports.</summary>
    public int? Position => Look(() => Valve.Position(Now));

    public int Angle => Look(() => Valve.AngleAt(Now));

    public bool IsInitialized => Look(() => !Valve.Condition.HasFlag(MvpValveCondition.NotInitialized));

    /// <summary>Whether a command string is running, or waiting at an H.</summary>
    public bool IsBusy => Look(() => _machine.IsRunning);

    public bool IsHalted => Look(() => _machine.IsHalted);

    public MvpError Error => Look(() => _machine.Error);

    public int Outputs => Look(() => _machine.Outputs);

    public bool IsMovementEnabled => Look(() => !Valve.Condition.HasFlag(MvpValveCondition.Disabled));

    public bool IsHFactorEnabled => Look(() => _machine.HasFactors);

    /// <summary>Setting it also sets the DIP switches, so it holds after a reset.</summary>
    public MvpValveType ValveType
    {
        get => Look(() => Valve.Type);
        set => Touch(() => Valve.Type = Valve.SwitchedType = Require.Defined(value, "ValveType"));
    }

    /// <summary>High unless pulled low. The fall ends a halt.</summary>
    public bool Input1
    {
        get => Look(() => _machine.Input(1));
        set => Touch(() => _machine.SetInput(1, value));
    }

    public bool Input2
    {
        get => Look(() => _machine.Input(2));
        set => Touch(() => _machine.SetInput(2, value));
    }

    /// <summary>The commands in each EEPROM slot.</summary>
    public ValueList<string> Programs =>
        Look(() => new ValueList<string>(_machine.Slots.Select(slot => string.Concat(slot))));

    /// <summary>How many valve moves it has begun, initializations aside.</summary>
    public long MoveCount => Look(() => _machine.Tally.Moves);

    public long InitializationCount => Look(() => _machine.Tally.Initializations);

    /// <summary>How often R or X has set the buffer running.</summary>
    public long RunCount => Look(() => _machine.RunCount);

    public long StoreCount => Look(() => _machine.Tally.Stores);

    public long ResetCount => Look(() => _machine.ResetCount);

    /// <summary>The steps of liquid that the syringe holds. Null unless it is a syringe pump.</summary>
    public int? SyringePosition => Look(() => IsSyringePump ? _machine.SyringePosition : (int?)null);

    /// <summary>When the last move ended or will end.</summary>
    internal TimeSpan ArrivalTime => Look(() => Valve.Arrival);

    internal override string Fingerprint => _machine.Fingerprint;

    internal override TimeSpan? NextUtterance => _can?.NextUtterance;

    private MvpValve Valve => _machine.Valve;

    internal override bool Hears(LineSettings line) => _can is null && !IsOlderMvp && line == _line;

    internal override void Receive(byte[] bytes)
    {
        foreach (var value in _can is null && !IsOlderMvp ? bytes : [])
        {
            if (_serial.Take(value) is { } reply)
            {
                Send(reply);
            }
        }
    }

    internal override void RunUntil(TimeSpan now)
    {
        _machine.RunUntil(now);
        _can?.SpeakUp();
    }

    internal override void PowerUp()
    {
        _machine.PowerUp(TimeSpan.Zero);
        RunUntil(Now);
    }

    internal override bool HelpAlong() => _machine.HelpAlong();

    internal override void Stall() => _machine.Stall();
}
