using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

public sealed class AmpvSettingTests : IDisposable
{
    private readonly AmpvBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void All_settings_go_in_three_frames_and_are_read_back()
    {
        _bench.Valve.Configure(
            new()
            {
                BackwashTime = Seconds(640),
                RinseTime = Seconds(20),
                MaxDaysBetweenWashes = 7,
                PressureDetectionTime = Seconds(9),
                WatchdogTime = Seconds(65535),
                WatchdogAction = AmpvWatchdogAction.Reset,
                MaxBackwashesPerDay = 10,
            }
        );

        // The first three reads show that the watchdog guards no Waste.
        Assert.Equal(
            [0x03, 0x03, 0x04, 0x10, 0x03, 0x10, 0x03, 0x10, 0x03],
            _bench.Line.Sent.Select(frame => frame[1])
        );
        Assert.Equal(
            [65535, 0x100, 10, 640, 20, 7, 9],
            new[] { 0x10, 0x11, 0x13, 0x24, 0x25, 0x26, 0x27 }.Select(_bench.Unit.Holding)
        );
    }

    [Fact]
    public void One_bad_setting_keeps_all_from_being_written()
    {
        Action<AmpvSettings>[] spoilers =
        [
            s => s.BackwashTime = Seconds(641),
            s => s.RinseTime = Seconds(641),
            s => s.RinseTime = Seconds(-1),
            s => s.RinseTime = Seconds(1.5),
            s => s.MaxBackwashesPerDay = 2,
            s => s.MaxBackwashesPerDay = 11,
            s => s.MaxDaysBetweenWashes = 65536,
            s => s.PressureDetectionTime = Seconds(65536),
            s => s.WatchdogAction = (AmpvWatchdogAction)6,
        ];
        foreach (var spoil in spoilers)
        {
            var settings = new AmpvSettings { WatchdogTime = Seconds(30) };
            spoil(settings);
            Fails(FluidError.InvalidArgument, () => _bench.Valve.Configure(settings));
        }

        Assert.Empty(_bench.Line.Sent);
    }

    [Fact]
    public void A_setting_that_does_not_read_back_is_named()
    {
        _bench.Line.Rewrite(_ => [new(AmpvScript.Frame("0B 03 04 002D 0000"))], "03 00 24");
        Assert.Contains(
            "RinseTime was set to 10s",
            Fails(FluidError.VerifyFailed, () =>
                _bench.Valve.Configure(new() { BackwashTime = Seconds(45), RinseTime = Seconds(10) })
            ).Message
        );
    }

    [Fact]
    public void A_time_alone_never_arms_a_watchdog_that_points_at_Waste()
    {
        _bench.Valve.Configure(new() { WatchdogAction = AmpvWatchdogAction.Waste });
        Fails(FluidError.InvalidArgument, () => _bench.Valve.Configure(new() { WatchdogTime = Seconds(30) }));
        Assert.Equal((0, 2), _bench.Watchdog);
        Assert.Contains(
            "Waste",
            new AmpvRawWrite(ModbusTable.Holding, 0x10, [30]).DangerOn(_bench.Valve.Wire(CancellationToken.None))
        );
    }

    [Fact]
    public void Alarms_latch_and_clear_one_by_one_or_together()
    {
        _bench.Unit.RaiseAlarm(AmpvAlarms.Watchdog | AmpvAlarms.MaintenanceDue);
        _bench.Valve.GetStatus();
        var alarms = _bench.Valve.GetAlarms();
        Assert.Equal(13, alarms.Count);
        Assert.Equal(
            [(AmpvAlarms.MaintenanceDue, true), (AmpvAlarms.Watchdog, false)],
            alarms.Where(alarm => alarm.IsLatched).Select(alarm => (alarm.Alarm, alarm.IsActive))
        );

        _bench.Valve.ClearAlarms(AmpvAlarms.Watchdog);
        Assert.Equal(AmpvAlarms.MaintenanceDue, _bench.Unit.LatchedAlarms);
        Assert.Contains(
            "MaintenanceDue is still active",
            Fails(FluidError.DeviceFault, () => _bench.Valve.ClearAlarms()).Message
        );
        Assert.StartsWith("0B 0F 02 00 00 10 02 00 00", _bench.Writes[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void An_alarm_bit_that_the_manual_does_not_name_is_still_listed()
    {
        _bench.Unit.RaiseAlarm((AmpvAlarms)(1 << 13));
        Assert.Equal(1 << 13, (int)_bench.Valve.GetAlarms().Single(alarm => alarm.IsActive).Alarm);
    }

    [Theory]
    [InlineData(ModbusTable.Coil, 0x215, new[] { 1 }, "Waste")]
    [InlineData(ModbusTable.Coil, 0x213, new[] { 0, 0, 0, 1 }, "Waste")]
    [InlineData(ModbusTable.Coil, 0x217, new[] { 1 }, "manual mode")]
    [InlineData(ModbusTable.Coil, 0x21A, new[] { 1 }, "manual mode")]
    [InlineData(ModbusTable.Coil, 0x003, new[] { 1 }, "address")]
    [InlineData(ModbusTable.Holding, 0x20, new[] { 0, 0x20 }, "Waste")]
    [InlineData(ModbusTable.Holding, 0x21, new[] { 1 }, "manual mode")]
    [InlineData(ModbusTable.Holding, 0x10, new[] { 30, 2 }, "Waste")]
    [InlineData(ModbusTable.Holding, 0x00, new[] { 12 }, "address")]
    [InlineData(ModbusTable.Holding, 0x00, new[] { 11, 1 }, "line settings")]
    [InlineData(ModbusTable.Coil, 0x215, new[] { 0, 0 }, null)]
    [InlineData(ModbusTable.Coil, 0x21A, new[] { 0 }, null)]
    [InlineData(ModbusTable.Coil, 0x210, new[] { 1 }, null)]
    [InlineData(ModbusTable.Holding, 0x10, new[] { 30, 1 }, null)]
    [InlineData(ModbusTable.Holding, 0x24, new[] { 30 }, null)]
    public void A_raw_write_knows_what_it_reaches(ModbusTable table, int register, int[] values, string? danger)
    {
        var actual = new AmpvRawWrite(table, register, values).Danger;
        Assert.Equal(danger is null, actual is null);
        Assert.Contains(danger ?? "", actual ?? "");
    }

    [Theory]
    [InlineData(ModbusTable.Input, 0, new[] { 1 })]
    [InlineData(ModbusTable.Coil, 0x210, new[] { 2 })]
    [InlineData(ModbusTable.Holding, 0, new[] { 0 })]
    [InlineData(ModbusTable.Holding, 0, new[] { 248 })]
    [InlineData(ModbusTable.Holding, 1, new[] { 6 })]
    [InlineData(ModbusTable.Holding, 0x24, new[] { 30, 641 })]
    [InlineData(ModbusTable.Holding, 0x26, new[] { 65536 })]
    [InlineData(ModbusTable.Holding, 0xFFFF, new[] { 0, 0 })]
    [InlineData(ModbusTable.Holding, -1, new[] { 0 })]
    [InlineData(ModbusTable.Holding, 0x26, new int[0])]
    public void A_raw_write_keeps_to_the_manuals_limits(ModbusTable table, int register, int[] values)
    {
        Fails(FluidError.InvalidArgument, () => _bench.Valve.WriteRegisters(table, register, values));
        Assert.Empty(_bench.Line.Sent);
    }

    [Fact]
    public void A_raw_request_is_never_resent_and_a_raw_setting_is()
    {
        _bench.Line.Inject(SimulatorFault.LostReply);
        _bench.Valve.WriteRegisters(ModbusTable.Holding, 0x24, [30]);
        _bench.Line.Inject(SimulatorFault.LostReply, "0F 02 11");
        Fails(FluidError.OutcomeUnknown, () => _bench.Valve.WriteRegisters(ModbusTable.Coil, 0x211, [1]));
        Assert.Equal(3, _bench.Writes.Length);
    }

    [Fact]
    public void A_read_only_connection_changes_nothing()
    {
        var valve = _bench.Line.Connect<Ampv>(options => options.ReadOnly = true);
        Action[] changes =
        [
            () => valve.SetMode(AmpvMode.Closed),
            () => valve.Waste(AmpvWaste.Indefinite()),
            () => valve.Stop(),
            () => valve.ClearAlarms(),
            () => valve.SetAddress(12),
            () => valve.SetCommunication(19200),
            () => valve.SetPump(AmpvPumpState.On),
            () => valve.Configure(new() { RinseTime = Seconds(1) }),
            () => valve.WriteRegisters(ModbusTable.Coil, 0x211, [1]),
        ];
        Assert.All(changes, change => Fails(FluidError.ReadOnly, change));
        Assert.Empty(_bench.Line.Sent);
    }

    [Fact]
    public void The_inspections_only_read_and_find_what_is_amiss()
    {
        Dictionary<string, CheckResult> Inspect() =>
            _bench
                .Valve.Inspections()
                .ToDictionary(check => check.Name, check => check.Run(CancellationToken.None).Result);
        Assert.DoesNotContain(Inspect().Values, result => result > CheckResult.Info);
        Assert.Empty(_bench.Writes);

        _bench.Valve.Configure(new() { WatchdogTime = Seconds(30) });
        _bench.Valve.SetPump(AmpvPumpState.Off);
        _bench.Line.Raw(AmpvScript.Frame("0B 10 00 24 00 01 02 0300"));
        _bench.Unit.RaiseAlarm(AmpvAlarms.RatchetSwitch);
        Assert.Equal(
            ["Valve", "Latched alarms", "Requests", "Watchdog", "Wash times"],
            Inspect().Where(check => check.Value > CheckResult.Info).Select(check => check.Key)
        );
    }
}
