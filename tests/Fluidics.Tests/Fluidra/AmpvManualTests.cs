using Fluidics.Fluidra;
using Fluidics.Modbus;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

/// <summary>The manual's 23 example frames, as it prints them, and its tables.</summary>
public sealed class AmpvManualTests : IDisposable
{
    private static readonly Dictionary<string, Action<Ampv>> Examples = new()
    {
        ["7.3.1"] = valve => valve.SetAddress(0x14),
        ["7.5.1"] = valve => valve.Configure(new() { WatchdogTime = Seconds(30) }),
        ["7.5.2"] = valve => valve.Configure(new() { WatchdogAction = AmpvWatchdogAction.Filtration }),
        ["8.1.1"] = valve => valve.GetPump(),
        ["8.1.3"] = valve => valve.Stop(),
        ["8.1.4"] = valve => valve.SetMode(AmpvMode.Backwash),
        ["8.1.5"] = valve => valve.SetMode(AmpvMode.Closed),
        ["8.1.6"] = valve => valve.SetMode(AmpvMode.Circulation),
        ["8.1.7"] = valve => valve.Waste(AmpvWaste.For(Seconds(1))),
        ["8.2.1"] = valve => valve.Configure(new() { MaxBackwashesPerDay = 3 }),
        ["8.2.2"] = valve => valve.Configure(new() { BackwashTime = Seconds(30) }),
        ["8.2.3"] = valve => valve.Configure(new() { BackwashTime = Seconds(45), RinseTime = Seconds(10) }),
        ["8.2.4"] = valve => valve.Configure(new() { PressureDetectionTime = Seconds(10) }),
        ["8.2.7"] = valve => valve.SetMode(AmpvMode.Backwash),
        ["8.2.9 coils"] = valve => valve.ReadRegisters(ModbusTable.Coil, 0x200, 16),
        ["8.2.9 register"] = valve => valve.GetAlarms(),
        ["8.2.10 one"] = valve => valve.ReadRegisters(ModbusTable.Input, 3),
        ["8.2.10 three"] = valve => valve.ReadRegisters(ModbusTable.Input, 3, 3),
    };

    private readonly AmpvBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("7.3.1", "0B 10 00 00 00 01 02 00 14 D8 FF")]
    [InlineData("7.5.1", "0B 10 00 10 00 01 02 00 1E 5A 68")]
    [InlineData("7.5.2", "0B 10 00 11 00 01 02 00 01 1A 71")]
    [InlineData("8.1.1", "0B 04 00 00 00 01 31 60")]
    [InlineData("8.1.3", "0B 0F 02 10 00 01 01 01 AF 09")]
    [InlineData("8.1.4", "0B 0F 02 11 00 01 01 01 92 C9")]
    [InlineData("8.1.5", "0B 0F 02 14 00 01 01 01 5E C9")]
    [InlineData("8.1.6", "0B 0F 02 13 00 01 01 01 EB 09")]
    [InlineData("8.1.7", "0B 0F 02 15 00 01 01 01 63 09")]
    [InlineData("8.1.7", "0B 0F 02 16 00 01 01 01 27 09")]
    [InlineData("8.2.1", "0B 10 00 13 00 01 02 00 03 9A 52")]
    [InlineData("8.2.2", "0B 10 00 24 00 01 02 00 1E 5E 1C")]
    [InlineData("8.2.3", "0B 10 00 24 00 02 04 00 2D 00 0A C1 92")]
    [InlineData("8.2.4", "0B 10 00 27 00 01 02 00 0A 5E 20")]
    [InlineData("8.2.7", "0B 04 00 00 00 01 31 60")]
    [InlineData("8.2.9 coils", "0B 01 02 00 00 10 3C D4")]
    [InlineData("8.2.9 register", "0B 03 00 20 00 01 85 6A")]
    [InlineData("8.2.10 one", "0B 04 00 03 00 01 C1 60")]
    [InlineData("8.2.10 three", "0B 04 00 03 00 03 40 A1")]
    public void The_driver_sends_each_example_request(string section, string frame)
    {
        Examples[section](_bench.Valve);
        Assert.Contains(frame, _bench.Line.SentHex);
    }

    [Fact]
    public void The_driver_reads_each_example_reply()
    {
        var port = AmpvScript
            .Port()
            .ExpectHex("0B 03 00 10 00 01 85 65", "0B 03 02 00 1E A0 4D")
            .Expect(AmpvScript.Frame("0B 03 00 21 00 01"), new Simulation.Burst(Hex("0B 03 02 00 00 20 45")))
            .ExpectHex("0B 04 00 00 00 01 31 60", "0B 04 02 01 80 21 01");
        foreach (var latched in new[] { "0B 03 02 80 00 41 85", "0B 03 02 00 00 20 45" })
        {
            port.Expect(AmpvScript.Frame("0B 04 00 01 00 01"), new Simulation.Burst(AmpvScript.Frame("0B 04 02 00 00")))
                .ExpectHex("0B 03 00 20 00 01 85 6A", latched);
        }

        using var valve = port.Connect<Ampv>(DeviceType.Ampv);
        Assert.Equal(30, valve.ReadRegisters(ModbusTable.Holding, 0x10).Single().Value);
        Assert.True(valve.GetPump() is { IsPumpOn: true, IsManual: false });
        Assert.Equal(AmpvAlarms.Watchdog, valve.GetAlarms().Single(alarm => alarm.IsLatched).Alarm);
        Assert.DoesNotContain(valve.GetAlarms(), alarm => alarm.IsLatched);
        port.AssertDone();
    }

    [Fact]
    public void The_simulator_gives_each_example_reply()
    {
        Assert.Equal("0B 04 02 01 80 21 01", _bench.Line.RawHex("0B 04 00 00 00 01 31 60"));
        Assert.Equal("0B 03 02 00 00 20 45", _bench.Line.RawHex("0B 03 00 20 00 01 85 6A"));
        _bench.Line.RawHex("0B 10 00 11 00 01 02 00 01 1A 71");
        _bench.Line.RawHex("0B 10 00 10 00 01 02 00 1E 5A 68");
        Assert.Equal("0B 03 02 00 1E A0 4D", _bench.Line.RawHex("0B 03 00 10 00 01 85 65"));
        _bench.Pass(31);
        Assert.Equal("0B 03 02 80 00 41 85", _bench.Line.RawHex("0B 03 00 20 00 01 85 6A"));
        Assert.Equal(
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1],
            _bench.Valve.ReadRegisters(ModbusTable.Coil, 0x200, 16).Select(coil => coil.Value)
        );
    }

    [Theory]
    [InlineData(0x0000, AmpvMode.Closed, false, false)]
    [InlineData(0x0100, AmpvMode.Filtration, false, false)]
    [InlineData(0x0180, AmpvMode.Filtration, true, false)]
    [InlineData(0x0181, AmpvMode.Filtration, true, true)]
    [InlineData(0x0101, AmpvMode.Filtration, false, true)]
    [InlineData(0x0600, AmpvMode.InTransit, false, false)]
    [InlineData(0x0601, AmpvMode.InTransit, false, true)]
    [InlineData(0x0280, AmpvMode.Waste, true, false)]
    [InlineData(0x0380, AmpvMode.Circulation, true, false)]
    [InlineData(0x0480, AmpvMode.Backwash, true, false)]
    [InlineData(0x0580, AmpvMode.Rinse, true, false)]
    public void The_status_word_reads_as_in_the_manuals_table(ushort word, AmpvMode mode, bool isPumpOn, bool hasError)
    {
        using var valve = AmpvScript
            .Port()
            .Answer("0B 04 00 00 00 07", $"0B 04 0E {word:X4} 1080 0602 0003 0004 FFFF FFFB")
            .Connect<Ampv>(DeviceType.Ampv);
        var status = valve.GetStatus();
        Assert.Equal((mode, isPumpOn, hasError), (status.Mode, status.IsPumpOn, status.HasError));
        Assert.Equal(AmpvAlarms.MotorOverload | AmpvAlarms.DistributorSecuritySwitch, status.Alarms);
        Assert.Equal(AmpvInputs.FiltrationSwitch | AmpvInputs.PressureSwitch | AmpvInputs.PumpSolenoid, status.Inputs);
        Assert.Equal(
            (3, 4, 65535, -5),
            (status.HoursSinceBackwash, status.HoursToBackwash, status.HoursSinceWaste, status.TemperatureCelsius)
        );
    }

    [Theory]
    [InlineData("0B 0F 02 11 00 01 01 01", "0180 0600 0480 0600 0580 0600 0180")]
    [InlineData("0B 0F 02 12 00 01 01 01", "0180 0600 0580 0600 0180")]
    public void A_wash_shows_the_manuals_run_of_states(string request, string states)
    {
        _bench.Line.Raw(AmpvScript.Frame(request));
        var polls = Enumerable
            .Range(0, 700)
            .Select(_ => Convert.ToHexString(_bench.Line.Raw(Hex("0B 04 00 00 00 01 31 60"))[3..5]))
            .ToArray();
        Assert.Equal(states, string.Join(' ', polls.Where((poll, i) => i == 0 || poll != polls[i - 1])));
    }

    [Fact]
    public void Every_counter_and_setting_comes_from_its_register()
    {
        using var valve = AmpvScript
            .Port()
            .Answer(
                "0B 03 00 30 00 13",
                "0B 03 26" + string.Concat(Enumerable.Range(0x30, 19).Select(register => $"{register:X4}"))
            )
            .Answer("0B 03 00 00 00 0D", AmpvScript.Identity)
            .Answer("0B 03 00 10 00 02", "0B 03 04 003C 0103")
            .Answer("0B 03 00 13 00 01", "0B 03 02 0004")
            .Answer("0B 03 00 24 00 04", "0B 03 08 002D 000A 000E 0007")
            .Connect<Ampv>(DeviceType.Ampv);
        var c = valve.GetCounters();
        Assert.Equal(
            [.. Enumerable.Range(0x30, 16), 0x41, 0x42],
            new[]
            {
                c.PressureSwitchTrips,
                c.ButtonBackwashes,
                c.Backwashes,
                c.Rinses,
                c.Wastes,
                c.Circulations,
                c.Closes,
                c.ClosedSwitchErrors,
                c.FiltrationSwitchErrors,
                c.WasteSwitchErrors,
                c.CirculationSwitchErrors,
                c.BackwashSwitchErrors,
                c.RinseSwitchErrors,
                c.DistributorUpSwitchErrors,
                c.DistributorSecuritySwitchErrors,
                c.RatchetSwitchErrors,
                c.TooManyBackwashesErrors,
                c.MotorOverloadErrors,
            }
        );

        var s = valve.GetConfiguration();
        Assert.Equal(
            (Seconds(45), Seconds(10), 14, Seconds(7), 4),
            (s.BackwashTime, s.RinseTime, s.MaxDaysBetweenWashes, s.PressureDetectionTime, s.MaxBackwashesPerDay)
        );
        Assert.Equal(
            (Seconds(60), AmpvWatchdogAction.Reset, 11, 9600),
            (s.WatchdogTime, s.WatchdogAction, s.Address, s.BaudRate)
        );
        Assert.Equal(
            (0x20003, 0x40005, 4, 5, "589834", 0xB000C),
            (s.ManufacturerCode, s.ProductCode, s.HardwareVersion, s.SoftwareVersion, s.SerialNumber, s.ProductionBatch)
        );
    }

    [Fact]
    public void Status_settings_and_counters_take_one_exchange_for_each_block_of_the_map()
    {
        _bench.Valve.GetStatus();
        Assert.Single(_bench.Line.Sent);
        _bench.Valve.GetConfiguration();
        _bench.Valve.GetCounters();
        Assert.Equal(
            [
                "0B 04 00 00 00 07",
                "0B 03 00 00 00 0D",
                "0B 03 00 10 00 02",
                "0B 03 00 13 00 01",
                "0B 03 00 24 00 04",
                "0B 03 00 30 00 13",
            ],
            _bench.Line.SentHex.Select(frame => frame[..17])
        );
    }
}
