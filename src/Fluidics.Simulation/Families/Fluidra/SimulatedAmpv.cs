using Fluidics;
using Fluidics.Fluidra;
using Fluidics.Lines;
using Fluidics.Modbus;
using Fluidics.Simulation.Fluidra;
using Fluidics.Simulation.Modbus;

[assembly: Register(typeof(AmpvModel))]

namespace Fluidics.Simulation.Fluidra;

/// <summary>
/// A simulated automatic multiport valve. A move takes 5 s, and its panel is set to a 30 s backwash and a 10 s rinse.
/// </summary>
public sealed class SimulatedAmpv : SimulatedDevice
{
    private readonly ModbusListener _listener = new();
    private readonly AmpvMechanism _valve;
    private readonly AmpvTables _tables;
    private readonly ChlorinatorTables _chlorinator;
    private (byte Address, LineSettings Line) _place;
    private TimeSpan? _moveAt;

    internal SimulatedAmpv(SimulatedWire wire, int address, uint serialNumber, LineSettings line)
        : base(wire)
    {
        var memory = new AmpvMemory(address, AmpvMap.LineCode(line), serialNumber);
        _valve = new AmpvMechanism(this, memory, wire.Now);
        _chlorinator = new ChlorinatorTables(this, memory);
        (_tables, _place, SerialNumber) = (
            new AmpvTables(this, memory, _valve),
            ((byte)address, line),
            Numbers.Format(serialNumber)
        );
    }

    /// <summary>The address that it answers to now.</summary>
    public override int? Address => Look(() => (int)_place.Address);

    public override string SerialNumber { get; }

    public AmpvMode Mode => Look(() => _valve.Mode);

    public bool IsPumpOn => Look(() => _valve.IsPumpOn);

    public bool IsManual => Look(() => _valve.Requests.HasFlag(AmpvRequests.Manual));

    public bool HasError => Look(() => _valve.HasError);

    public AmpvAlarms LatchedAlarms => Look(() => _valve.Latched);

    /// <summary>How often the watchdog has fired.</summary>
    public int WatchdogCount => Look(() => _valve.WatchdogCount);

    /// <summary>How often it has turned against a running pump.</summary>
    public int MovesUnderPressure => Look(() => _valve.MovesUnderPressure);

    /// <summary>All the time that it has spent in Waste.</summary>
    public TimeSpan TimeInWaste => Look(() => _valve.TimeInWaste);

    public int TemperatureCelsius { get; set; } = 25;

    /// <summary>It lacks Closed and Circulation.</summary>
    public bool IsFourPort { get; set; }

    public AmpvMissingPort MissingPort { get; set; }

    public AmpvChangeMoment ChangeTakesHold { get; set; }

    /// <summary>A request that cannot be met now waits its turn, rather than being dropped.</summary>
    public bool QueuesRequests { get; set; }

    /// <summary>A request for Filtration cuts a backwash or a rinse short.</summary>
    public bool FiltrationEndsWash { get; set; } = true;

    /// <summary>Clearing a request before the valve has begun to turn calls the move off.</summary>
    public bool HonoursWithdrawal { get; set; }

    /// <summary>A wash stays in the request register until it has ended, not only until it has begun.</summary>
    public bool HoldsWashRequest { get; set; }

    /// <summary>A wash is counted when it has ended, not at each port.</summary>
    public bool CountsWashAtEnd { get; set; }

    /// <summary>The watchdog's alarm is an error like any other, and needs a power cycle.</summary>
    public bool WatchdogIsError { get; set; }

    /// <summary>The maintenance alarm sets the error bit of the status, though the valve goes on working.</summary>
    public bool MaintenanceSetsErrorBit { get; set; }

    /// <summary>The clock that runs the pump outside manual mode is off.</summary>
    public bool IsPumpClockOff { get; set; }

    /// <summary>What answers in the place of the valve, if anything does.</summary>
    public AmpvSibling Sibling { get; set; }

    internal IModbusTables Tables => Sibling == AmpvSibling.None ? _tables : _chlorinator;

    internal LineSettings Line => Look(() => _place.Line);

    internal override string Fingerprint => $"{_place}, {_valve}, {_tables.Memory}";

    /// <summary>How often it has set out for a mode. A rinse that follows a backwash is not counted apart.</summary>
    public int RunCount(AmpvMode mode) => Look(() => _valve.Runs[(int)Require.Defined(mode, "Mode")]);

    /// <summary>A holding register, or null for a hole in the map.</summary>
    public int? Holding(int register) => Look(() => Tables.Read(ModbusTable.Holding, register));

    /// <summary>Makes alarms active until the next power cycle. All but MaintenanceDue are errors.</summary>
    public void RaiseAlarm(AmpvAlarms alarms) => Touch(() => _valve.Raise(alarms));

    public void PressBackwashButton() => Touch(_valve.PressButton);

    /// <summary>As if the pressure switch had just been closed for this long.</summary>
    public void TripPressureSwitch(TimeSpan held) => Touch(() => _valve.TripPressure(held));

    internal override bool Hears(LineSettings line) => line == _place.Line;

    internal override void Receive(byte[] bytes)
    {
        foreach (var frame in _listener.Take(bytes))
        {
            // Any valid frame feeds the watchdog (manual 7.5.1). There is no broadcast (7.4).
            _valve.Feed();
            if (frame[0] == _place.Address && frame[0] != 0)
            {
                Answer(frame);
            }
        }
    }

    internal override void RunUntil(TimeSpan now)
    {
        _valve.RunUntil(now);
        if (now >= _moveAt)
        {
            TakeStoredPlace();
        }
    }

    internal override void PowerUp()
    {
        _listener.Clear();
        _valve.PowerUp();
        TakeStoredPlace();
    }

    internal override void Stall() => _valve.IsBlocked = true;

    private void Answer(byte[] frame)
    {
        var before = _place;
        var answer = ModbusServer.Answer(Tables, frame);
        if (_tables.Memory.Place(_place.Line) != _place && ChangeTakesHold != AmpvChangeMoment.AfterPowerCycle)
        {
            _moveAt ??= Now + TimeSpan.FromSeconds(2);
            if (ChangeTakesHold != AmpvChangeMoment.AfterDelay)
            {
                TakeStoredPlace();
            }
        }

        var from = ChangeTakesHold == AmpvChangeMoment.BeforeReply ? _place : before;
        var reply = ModbusFrame.Seal([from.Address, .. answer]);
        Send(from.Line == before.Line ? reply : Array.ConvertAll(reply, value => (byte)(value | 0xE6)));
    }

    private void TakeStoredPlace() => (_place, _moveAt) = (_tables.Memory.Place(_place.Line), null);
}

internal sealed class AmpvModel : SimulatorModel
{
    public override DeviceType Type => DeviceType.Ampv;

    public override SimulatedDevice AddUnit(SimulatedWire wire, ConnectionOptions unit, LineSettings line) =>
        wire.Attach(
            new SimulatedAmpv(
                wire,
                unit.Address!.Value,
                unit.SerialNumber is { } text ? Serial(text) : (uint)(130_001 + wire.Listeners.Count),
                line
            )
        );

    private static uint Serial(string text) =>
        uint.TryParse(text, out var number) && Numbers.Format(number) == text
            ? number
            : throw Require.Invalid(
                $"SerialNumber {Require.Quote(text)} is not one that an AMPV can have. "
                    + "Give a whole number, such as 130001."
            );
}
