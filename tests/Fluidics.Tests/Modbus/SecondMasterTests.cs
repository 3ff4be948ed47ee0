using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation.Fluidra;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Modbus;

/// <summary>The whole AMPV driver on another implementation of its Modbus interface.</summary>
public sealed class SecondMasterTests : IDisposable
{
    private readonly Bench _bench = new(DeviceType.Ampv);
    private readonly DirectMaster.Script _script = new();
    private readonly SimulatedAmpv _unit;
    private readonly Ampv _valve;

    public SecondMasterTests()
    {
        _unit = _bench.Unit<SimulatedAmpv>();
        var family = DeviceFamily.Of(DeviceType.Ampv);
        var options = new ConnectionOptions(family.Type)
        {
            Endpoint = new DirectMaster.NoPort(_bench.Simulator.Wire.Clock),
        };
        var link = new DeviceLink(family, family.Complete(options));
        _valve = new Ampv(link, new DirectMaster(_unit, _script, new ModbusTerms(CancellationToken.None)));
        link.Verify!(CancellationToken.None);
    }

    public void Dispose()
    {
        _valve.Dispose();
        _bench.Dispose();
    }

    [Fact]
    public void It_reads_and_writes()
    {
        _valve.Configure(new() { BackwashTime = Seconds(45) });
        _valve.WriteRegisters(ModbusTable.Holding, 0x25, [12]);
        _valve.SetPump(AmpvPumpState.Off);
        _unit.RaiseAlarm(AmpvAlarms.MaintenanceDue);

        Assert.Equal((45, 12, false), (_unit.Holding(0x24), _unit.Holding(0x25), _unit.IsPumpOn));
        Assert.Equal((_unit.SerialNumber, Seconds(12)), (_valve.SerialNumber, _valve.GetConfiguration().RinseTime));
        Assert.Equal(1, _valve.ReadRegisters(ModbusTable.Coil, 0x217).Single().Value);
        Assert.Equal(1, _valve.ReadRegisters(ModbusTable.Discrete, 0x1B).Single().Value);
        Fails(FluidError.DeviceFault, () => _valve.ClearAlarms());
        Assert.All(_valve.Inspections(), check => Assert.NotEqual(CheckResult.Fail, check.Run(default).Result));

        _valve.SetAddress(20);
        Assert.Equal((20, 20), (_valve.Address, _unit.Holding(0)));
    }

    [Fact]
    public void A_request_for_a_move_is_never_to_be_resent_and_its_lost_reply_is_settled()
    {
        _script.LosesReplyAt = 0x211;
        _valve.SetMode(AmpvMode.Backwash);
        Assert.Equal([(0x211, false)], _script.Writes);
        Assert.Equal((1, 1), (_unit.RunCount(AmpvMode.Backwash), _valve.GetCounters().Rinses));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Waste_is_ended_in_the_background_by_a_stop_and_by_a_disconnect(bool disconnects)
    {
        _valve.Waste(AmpvWaste.Indefinite(Seconds(3600)));
        Assert.Equal((AmpvMode.Waste, 3600), (_unit.Mode, _unit.Holding(0x10)));
        if (disconnects)
        {
            _valve.Dispose();
        }
        else
        {
            _valve.Stop(NoWait);
            _bench.Simulator.Advance(Seconds(20));
        }

        Assert.Equal((AmpvMode.Filtration, 0), (_unit.Mode, _unit.Holding(0x10)));
    }
}
