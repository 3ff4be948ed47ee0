using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;
using Fluidics.Simulation.Fluidra;

namespace Fluidics.Soak;

/// <summary>Two AMPVs on one bus, which take opposite readings of how requests are kept and washes counted.</summary>
internal sealed class AmpvStation : Station
{
    private static readonly AmpvMode[] Away =
    [
        AmpvMode.Backwash,
        AmpvMode.Rinse,
        AmpvMode.Circulation,
        AmpvMode.Closed,
        AmpvMode.Waste,
    ];
    private static readonly int[] Registers = [0x00, 0x13, 0x24, 0x25, 0x27, 0x32, 0x33, 0x34];

    private readonly SimulatedAmpv[] _units;
    private readonly Ampv[] _devices;

    public AmpvStation(Line line)
        : base(line)
    {
        _units = line.Start<SimulatedAmpv>(new SimulatorOptions(DeviceType.Ampv) { Addresses = [11, 12] });
        (
            _units[1].QueuesRequests,
            _units[1].HoldsWashRequest,
            _units[1].CountsWashAtEnd,
            _units[1].FiltrationEndsWash
        ) = (true, true, true, false);
        _devices = Array.ConvertAll(_units, unit =>
            line.Connect<Ampv>(new ConnectionOptions(DeviceType.Ampv) { Address = unit.Address })
        );
    }

    protected override bool IsWell => !_units.Any(unit => unit.HasError);

    protected override void Mend()
    {
        if (!IsWell)
        {
            Line.Simulator.PowerCycle();
        }
    }

    protected override void Operate()
    {
        var index = Chance.Next(2);
        var (unit, valve) = (_units[index], _devices[index]);
        var (register, backwash, rinse) = (
            Registers[Chance.Next(Registers.Length)],
            Chance.Next(1, 6),
            Chance.Next(1, 4)
        );
        switch (Chance.Next(100))
        {
            case < 1:
                Move(index, "Stop", AmpvMode.Filtration, () => valve.Stop());
                break;
            case < 3:
                Move(index, "Waste", AmpvMode.Waste, () => valve.Waste(AmpvWaste.For(TimeSpan.FromSeconds(2))));
                break;
            case < 13:
                var mode = Chance.Next(5) is < 4 and var pick ? Away[pick] : AmpvMode.Filtration;
                Move(index, mode.ToString(), mode, () => valve.SetMode(mode));
                break;
            case < 33:
                var settings = new AmpvSettings
                {
                    BackwashTime = TimeSpan.FromSeconds(backwash),
                    RinseTime = TimeSpan.FromSeconds(rinse),
                };
                Make(
                    new Change(
                        "Configure",
                        () => valve.Configure(settings),
                        () => unit.Holding(0x24) == backwash && unit.Holding(0x25) == rinse
                    )
                );
                break;
            case < 58:
                Read(
                    "ReadRegisters",
                    () => [valve.ReadRegisters(ModbusTable.Holding, register)[0].Value],
                    () => [unit.Holding(register)]
                );
                break;
            case < 68:
                Read(
                    "GetCounters",
                    () => valve.GetCounters() is var read ? [read.Backwashes, read.Rinses, read.Wastes] : [],
                    () => [unit.Holding(0x32), unit.Holding(0x33), unit.Holding(0x34)]
                );
                break;
            default:
                unit.TemperatureCelsius = Chance.Next(-10, 60);
                Read(
                    "GetStatus",
                    () =>
                        valve.GetStatus() is var status
                            ? [(status.Mode, status.IsPumpOn, status.HasError, status.TemperatureCelsius)]
                            : [],
                    () => [(unit.Mode, unit.IsPumpOn, unit.HasError, unit.TemperatureCelsius)]
                );
                break;
        }
    }

    private void Move(int index, string name, AmpvMode mode, Action run)
    {
        var (unit, isCycle) = (_units[index], mode is AmpvMode.Backwash or AmpvMode.Rinse or AmpvMode.Waste);
        long Unasked() =>
            _units.Sum(each =>
                each.MovesUnderPressure + Away.Where(away => each != unit || away != mode).Sum(each.RunCount)
            );
        var (runs, unasked) = (unit.RunCount(mode), Unasked());

        // A request that outlives its call shows in the ten minutes after it, and by then Waste must be over, however
        // the call ended.
        Make(
            new Change(name, run, () =>
                isCycle ? unit.Mode == AmpvMode.Filtration && unit.RunCount(mode) > runs : unit.Mode == mode
            )
            {
                Aftermath = TimeSpan.FromMinutes(10),
                Runs = () => mode == AmpvMode.Filtration ? 0 : unit.RunCount(mode),
                IsHarmless = () => Unasked() == unasked,
                IsSafeAfterwards = () => unit.Mode != AmpvMode.Waste,
            }
        );
    }
}
