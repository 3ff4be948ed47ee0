using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

/// <summary>Moves that must be made, moves that must not, and moves that will not do what the user expects.</summary>
public sealed class AmpvCautionTests : IDisposable
{
    private readonly AmpvBench _bench = new();

    private Ampv Valve => _bench.Valve;

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void The_maintenance_alarm_does_not_keep_a_valve_from_Filtration()
    {
        _bench.WasteAsAnotherMaster(watchdog: "0000 0000");
        _bench.Unit.MaintenanceSetsErrorBit = true;
        _bench.Unit.RaiseAlarm(AmpvAlarms.MaintenanceDue);
        var change = AmpvModeChange.Parse("Filtration");
        change.Check(Valve, CancellationToken.None);
        _bench.Make(change);
        Assert.Equal(AmpvMode.Filtration, _bench.Unit.Mode);
        Fails(FluidError.DeviceFault, () => Valve.Waste(AmpvWaste.For(Seconds(1))));
    }

    [Fact]
    public void A_valve_that_shows_an_error_in_Waste_is_asked_for_Filtration_all_the_same()
    {
        _bench.WasteAsAnotherMaster(watchdog: "0000 0000");
        _bench.Line.Rewrite(_ => [new(AmpvScript.Frame("0B 04 02 0281"))], "04 00 00 00 01");
        Fails(FluidError.DeviceFault, () => Valve.SetMode(AmpvMode.Filtration));
        Assert.Contains(AskFiltration, _bench.Writes);
    }

    [Theory]
    [InlineData(AmpvMode.Closed, 0.2)]
    [InlineData(AmpvMode.Closed, 3)]
    [InlineData(AmpvMode.Closed, 20)]
    [InlineData(AmpvMode.Circulation, 20)]
    public void A_stop_leaves_a_valve_alone_that_is_in_its_safe_state_or_on_the_way(AmpvMode safe, double after)
    {
        Valve.SafeState = [AmpvModeChange.Parse(safe.ToString())];
        Valve.SetMode(safe, NoWait);
        _bench.Pass(after);
        _bench.Line.ForgetSent();
        Valve.Stop();
        _bench.Pass(60);
        Assert.Empty(_bench.Writes);
        Assert.Equal(safe, _bench.Unit.Mode);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(8, false)]
    [InlineData(0, true)]
    public void Neither_lost_replies_nor_the_maintenance_alarm_make_a_stop_open_a_closed_valve(int lost, bool isDue)
    {
        Valve.SafeState = [AmpvModeChange.Parse("Closed")];
        Valve.SetMode(AmpvMode.Closed);
        _bench.Unit.MaintenanceSetsErrorBit = true;
        _bench.Unit.RaiseAlarm(isDue ? AmpvAlarms.MaintenanceDue : AmpvAlarms.None);
        if (lost > 0)
        {
            _bench.Strike(SimulatorFault.LostReply, 1, lost);
        }

        _bench.Line.ForgetSent();
        Valve.Stop();
        Assert.Empty(_bench.Writes);
    }

    [Fact]
    public void A_stop_that_leaves_the_valve_alone_still_turns_a_manual_pump_off()
    {
        Valve.SafeState = [AmpvModeChange.Parse("Circulation")];
        Valve.SetMode(AmpvMode.Circulation);
        Valve.SetPump(AmpvPumpState.On);
        Valve.Stop();
        Assert.Equal((false, 0), (_bench.Unit.IsPumpOn, _bench.Unit.RunCount(AmpvMode.Filtration)));
    }

    [Fact]
    public void A_stop_takes_a_valve_from_Waste_to_its_safe_state()
    {
        Valve.SafeState = [AmpvModeChange.Parse("Closed")];
        Valve.SetMode(AmpvMode.Closed);
        Valve.Waste(AmpvWaste.Indefinite(), NoWait);
        Valve.Stop();
        _bench.Pass(200);
        Assert.Equal((AmpvMode.Closed, (0, 0)), (_bench.Unit.Mode, _bench.Watchdog));
    }

    [Theory]
    [InlineData("Closed", 30, AmpvWatchdogAction.Filtration, true)]
    [InlineData("Circulation", 30, AmpvWatchdogAction.Filtration, true)]
    [InlineData("Circulation", 30, AmpvWatchdogAction.Closed, true)]
    [InlineData("Closed", 30, AmpvWatchdogAction.Closed, false)]
    [InlineData("Closed", 30, AmpvWatchdogAction.Reset, false)]
    [InlineData("Closed", 0, AmpvWatchdogAction.Filtration, false)]
    public void A_mode_that_the_watchdog_will_undo_is_a_warning_in_either_order(
        string mode,
        int time,
        AmpvWatchdogAction action,
        bool warns
    )
    {
        var arm = new AmpvSettingsChange(new() { WatchdogTime = Seconds(time), WatchdogAction = action });
        Assert.Empty(_bench.Make(arm));
        Assert.Equal(warns, _bench.Make(AmpvModeChange.Parse(mode)).Any(warning => warning.Contains("watchdog")));
        Assert.Equal(warns, _bench.Make(arm).Any(warning => warning.Contains($"leave {mode}")));

        _bench.Pass(60);
        Assert.Equal(warns, _bench.Unit.Mode.ToString() != mode);
    }

    [Fact]
    public void A_watchdog_that_will_undo_the_safe_state_is_a_warning()
    {
        Valve.SafeState = [AmpvModeChange.Parse("Closed")];
        var settings = new AmpvSettings { WatchdogTime = Seconds(30), WatchdogAction = AmpvWatchdogAction.Filtration };
        Assert.Contains("safe state", _bench.Make(new AmpvSettingsChange(settings)).Single());
    }

    [Fact]
    public void The_watchdog_of_a_Waste_that_is_being_left_is_no_warning()
    {
        Valve.Waste(AmpvWaste.Indefinite());
        Assert.Empty(_bench.Make(AmpvModeChange.Parse("Closed")));
    }

    [Theory]
    [InlineData("Backwash", true)]
    [InlineData("Backwash", false)]
    [InlineData("Rinse", true)]
    [InlineData("Waste 5s", true)]
    public void A_wash_with_the_pump_off_is_a_warning(string mode, bool isManual)
    {
        Valve.SetMode(AmpvMode.Closed);
        Assert.Empty(_bench.Make(AmpvModeChange.Parse(mode)));
        _bench.Unit.IsPumpClockOff = !isManual;
        Valve.SetPump(isManual ? AmpvPumpState.Off : AmpvPumpState.Automatic);
        Assert.Contains("pump is off", _bench.Make(AmpvModeChange.Parse(mode)).Single());
    }

    [Theory]
    [InlineData(ModbusTable.Coil, 0x211, new[] { 1 })]
    [InlineData(ModbusTable.Coil, 0x210, new[] { 1, 0 })]
    [InlineData(ModbusTable.Coil, 0x215, new[] { 1 })]
    [InlineData(ModbusTable.Holding, 0x21, new[] { 0x0490 })]
    public void A_raw_move_is_refused_while_the_pump_runs_in_manual_mode(ModbusTable table, int register, int[] values)
    {
        Valve.SetPump(AmpvPumpState.On);
        _bench.Line.ForgetSent();
        var error = Fails(FluidError.InvalidArgument, () => Valve.WriteRegisters(table, register, values));
        Assert.Contains("Set-AmpvPump", error.Message);
        Assert.Empty(_bench.Writes);

        Valve.WriteRegisters(ModbusTable.Coil, 0x21A, [0]);
        Valve.WriteRegisters(ModbusTable.Coil, 0x214, [1]);
        _bench.Pass(10);
        Assert.Equal((AmpvMode.Closed, 0), (_bench.Unit.Mode, _bench.Unit.MovesUnderPressure));
    }

    [Fact]
    public void A_raw_write_that_starts_the_pump_and_a_move_together_is_refused()
    {
        Fails(FluidError.InvalidArgument, () => Valve.WriteRegisters(ModbusTable.Holding, 0x21, [0x0482]));
        Assert.Empty(_bench.Writes);
    }
}
