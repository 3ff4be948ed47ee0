using Fluidics.Rigs;
using Fluidics.Runs;
using Fluidics.Simulation.Xavitech;
using Fluidics.Tests.Rigs;
using Fluidics.Tests.Runs;
using Fluidics.Xavitech;

namespace Fluidics.Tests.Xavitech;

public sealed class PumpRestartTests : IDisposable
{
    private readonly Bench _bench = new(DeviceType.Xavitech);
    private readonly WarningListener _user = new();
    private readonly XavitechPump _pump;

    public PumpRestartTests() => _pump = _bench.Connect<XavitechPump>();

    private SimulatedXavitechPump Unit => _bench.Unit<SimulatedXavitechPump>();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_start_after_a_power_cut_has_the_settings_that_were_made()
    {
        _pump.SetStrokeDelay(5000);
        _pump.SetMaxCurrent(120);
        _bench.Simulator.PowerCycle();
        Assert.Equal(
            CheckResult.Warning,
            _pump.Inspections().Single(check => check.Name == "Settings").Run(default).Result
        );

        ChangeRunner.Run(PumpChange.Start, _pump, _user);
        Assert.Equal((true, 5000, 120, 2), (Unit.IsPumping, Unit.StrokeDelay, Unit.MaxCurrent, _user.Warnings.Count));
    }

    [Fact]
    public void What_a_reset_or_a_raw_write_changed_on_purpose_stays()
    {
        _pump.SetStrokeDelay(5000);
        _pump.Restart();
        _pump.StartPumping();
        Assert.Equal(1000, Unit.StrokeDelay);

        _pump.SetStrokeDelay(5000);
        _pump.Write(XavitechMemory.Ram, 382, [7, 0]);
        _pump.StartPumping();
        Assert.Equal(7, Unit.StrokeDelay);
    }

    [Fact]
    public void A_start_at_another_speed_than_that_of_the_rig_gets_a_warning()
    {
        _pump.Adopt(RigText.Load("Type = 'Xavitech'; Port = 'COM9'; Settings = @{ StrokeDelay = 400 }").Devices[0]);
        ChangeRunner.Run(PumpChange.Start, _pump, _user);
        Assert.Contains("1000, not 400", Assert.Single(_user.Warnings));
    }

    [Fact]
    public void A_pump_whose_start_shows_in_no_read_is_not_taken_for_stopped()
    {
        Unit.HidesRunWord = true;
        var sheet = ProtocolSheet.Parse("At,Device,Action,Value\n,unit,Start,\n+30s,unit,Stop,", "p.csv");
        var confirmed = 0;
        new ProtocolRun(RunPlan.For(sheet, [_pump]), new RunOptions()).Execute(_ => confirmed++, default);
        Assert.Equal(2, confirmed);
    }
}
