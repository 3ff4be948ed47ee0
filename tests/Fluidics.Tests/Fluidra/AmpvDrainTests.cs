using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

/// <summary>Waste ends, whoever asked for it and whatever becomes of the line.</summary>
public sealed class AmpvDrainTests : IDisposable
{
    private readonly AmpvBench _bench = new(0, 11, 12);

    private Ampv Valve => _bench.Valve;

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(0.5)]
    [InlineData(3)]
    [InlineData(10)]
    public void A_Waste_that_another_program_began_keeps_its_watchdog_and_its_place(double after)
    {
        _bench.WasteAsAnotherMaster(watchdog: "003C 0001", after);
        Action[] changes =
        [
            () => Valve.Configure(new() { WatchdogTime = TimeSpan.Zero }),
            () => Valve.Configure(new() { WatchdogTime = Seconds(3600) }),
            () => Valve.Configure(new() { WatchdogAction = AmpvWatchdogAction.Reset }),
            () => Valve.WriteRegisters(ModbusTable.Holding, 0x10, [0]),
            () => Valve.WriteRegisters(ModbusTable.Holding, 0x00, [20]),
            () => Valve.SetAddress(20),
            () => Valve.SetCommunication(19200),
        ];
        Assert.All(changes, change => Assert.Contains("Waste", Fails(FluidError.InvalidArgument, change).Message));
        Assert.Empty(_bench.Writes);

        Valve.SetMode(AmpvMode.Filtration);
        changes[0]();
        Assert.Equal((0, 1), _bench.Watchdog);
    }

    [Theory]
    [InlineData("0000 0001")]
    [InlineData("003C 0002")]
    [InlineData("003C 0100")]
    public void Waste_that_no_watchdog_would_end_is_unhealthy_and_can_be_given_one(string watchdog)
    {
        _bench.WasteAsAnotherMaster(watchdog);
        var status = Valve.GetSummary();
        Assert.False(status.IsHealthy);
        Assert.Contains("watchdog", status.Summary);

        Valve.Configure(new() { WatchdogTime = Seconds(90), WatchdogAction = AmpvWatchdogAction.Filtration });
        Assert.True(Valve.GetSummary().IsHealthy);
    }

    [Theory]
    [InlineData(12, false, 0)]
    [InlineData(12, false, 3)]
    [InlineData(12, false, 20)]
    [InlineData(11, true, 20)]
    [InlineData(11, false, 20)]
    public void The_connection_that_asked_for_Waste_ends_it_before_it_leaves(int other, bool isReadOnly, int after)
    {
        var stays = _bench.Line.Connect<Ampv>(options => (options.Address, options.ReadOnly) = (other, isReadOnly));
        Valve.Waste(AmpvWaste.Indefinite(), NoWait);
        _bench.Pass(after);
        Valve.Dispose();
        Assert.Equal((AmpvMode.Filtration, (0, 0), 0), (_bench.Unit.Mode, _bench.Watchdog, _bench.Unit.WatchdogCount));

        _bench.Pass(30);
        Assert.Equal((AmpvMode.Filtration, AmpvMode.Filtration), (_bench.Unit.Mode, stays.GetStatus().Mode));
    }

    [Fact]
    public async Task A_timed_Waste_is_ended_by_a_disconnect_though_a_monitor_stays()
    {
        _bench.Line.Connect<Ampv>(options => options.ReadOnly = true);
        var waste = Background(() => Valve.Waste(AmpvWaste.For(TimeSpan.FromDays(3000))));
        Until(() => _bench.Unit.Mode == AmpvMode.Waste);
        Valve.Dispose();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waste);
        Assert.Equal((AmpvMode.Filtration, (0, 0)), (_bench.Unit.Mode, _bench.Watchdog));
    }

    [Theory]
    [InlineData(SimulatorFault.LostReply, 0)]
    [InlineData(SimulatorFault.LostReply, 20)]
    [InlineData(SimulatorFault.CorruptReply, 20)]
    public void Indefinite_Waste_is_ended_blind_when_the_replies_are_lost(SimulatorFault fault, int after)
    {
        Valve.Waste(AmpvWaste.Indefinite(), NoWait);
        _bench.Pass(after);
        _bench.Line.Inject(fault, count: int.MaxValue);
        _bench.Pass(40);
        Assert.Equal((AmpvMode.Filtration, 0), (_bench.Unit.Mode, _bench.Unit.WatchdogCount));

        // The watchdog fires only if the line has been left silent for its whole time.
        _bench.Pass(65);
        Assert.Equal(1, _bench.Unit.WatchdogCount);
        _bench.Pass(400);
        _bench.Line.ForgetSent();
        _bench.Pass(400);
        Assert.Empty(_bench.Line.Sent);
    }

    [Theory]
    [InlineData("feeding")]
    [InlineData("stop")]
    [InlineData("disconnect")]
    [InlineData("Filtration")]
    public void No_retry_keeps_the_watchdog_from_ending_Waste(string ending)
    {
        var valve = _bench.Line.Connect<Ampv>(options => options.StopTimeout = Seconds(600));
        valve.Waste(AmpvWaste.Indefinite());
        _bench.Line.Inject(SimulatorFault.LostRequest, "0F 02 10", int.MaxValue);
        _bench.Line.Inject(SimulatorFault.LostReply, count: int.MaxValue);
        switch (ending)
        {
            case "stop":
                Fails(FluidError.OutcomeUnknown, () => valve.Stop());
                break;
            case "disconnect":
                valve.Dispose();
                break;
            case "Filtration":
                Fails(FluidError.NoReply, () => valve.SetMode(AmpvMode.Filtration));
                break;
        }

        _bench.Pass(600);
        Assert.Equal(AmpvMode.Filtration, _bench.Unit.Mode);
        Assert.InRange(_bench.Unit.TimeInWaste, Seconds(60), Seconds(100));
    }

    [Fact]
    public void A_new_stop_does_not_wait_for_the_silence_to_end()
    {
        Valve.Waste(AmpvWaste.Indefinite());
        _bench.Line.Inject(SimulatorFault.LostRequest, count: int.MaxValue);
        _bench.Pass(40);
        _bench.Line.Simulator.ClearFaults();
        Valve.Stop();
        Assert.Equal((AmpvMode.Filtration, (0, 0), 0), (_bench.Unit.Mode, _bench.Watchdog, _bench.Unit.WatchdogCount));
    }

    [Fact]
    public void Silence_is_not_kept_on_a_line_that_another_unit_keeps_busy()
    {
        var other = _bench.Line.Connect<Ampv>(options => options.Address = 12);
        Valve.Waste(AmpvWaste.Indefinite());
        _bench.Strike(SimulatorFault.LostRequest, 1, int.MaxValue);
        _bench.Pass(40);
        _bench.Line.Simulator.ClearFaults();
        other.GetStatus();
        _bench.Pass(10);
        Assert.Equal((AmpvMode.Filtration, (0, 0), 0), (_bench.Unit.Mode, _bench.Watchdog, _bench.Unit.WatchdogCount));
    }

    [Fact]
    public void A_timed_Waste_whose_replies_are_lost_at_its_end_does_not_run_on()
    {
        var wait = new WaitOptions
        {
            Progress = _ =>
            {
                if (_bench.Unit.TimeInWaste > Seconds(19))
                {
                    _bench.Line.Inject(SimulatorFault.LostReply, count: int.MaxValue);
                }
            },
        };
        Fails(FluidError.NoReply, () => Valve.Waste(AmpvWaste.For(Seconds(20)), wait));
        Assert.InRange(_bench.Unit.TimeInWaste, Seconds(20), Seconds(30));
    }

    [Fact]
    public void Filtration_is_asked_for_blind_of_a_valve_that_was_last_seen_in_Waste()
    {
        _bench.WasteAsAnotherMaster(watchdog: "0000 0000");
        Valve.GetStatus();
        _bench.Line.Inject(SimulatorFault.LostReply, count: int.MaxValue);
        Fails(FluidError.NoReply, () => Valve.SetMode(AmpvMode.Filtration));
        _bench.Pass(10);
        Assert.Equal(AmpvMode.Filtration, _bench.Unit.Mode);
    }

    [Theory]
    [InlineData(AmpvMode.Waste, 0, false)]
    [InlineData(AmpvMode.Waste, 8, false)]
    [InlineData(AmpvMode.Waste, 12, true)]
    [InlineData(AmpvMode.Waste, 500, true)]
    [InlineData(AmpvMode.InTransit, 8, true)]
    public void A_timed_Waste_that_ran_on_while_the_process_stood_still_is_a_warning(AmpvMode at, int stall, bool warns)
    {
        var hasStalled = false;
        void StandStill(WaitProgress _)
        {
            if (_bench.Unit.Mode == at && !hasStalled)
            {
                hasStalled = true;
                _bench.Line.Simulator.Wire.Clock.Pause(Seconds(stall));
            }
        }

        var warnings = _bench.Make(AmpvModeChange.Parse("Waste 10s"), new WaitOptions { Progress = StandStill });
        Assert.Equal(warns, _bench.Unit.TimeInWaste > Seconds(12));
        Assert.Equal(warns ? 1 : 0, warnings.Count(warning => warning.Contains("longer than")));
    }
}
