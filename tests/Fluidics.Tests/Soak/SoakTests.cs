using Fluidics.Simulation;
using Fluidics.Simulation.Fluidra;
using Fluidics.Soak;

namespace Fluidics.Tests.Soak;

public class SoakTests
{
    /// <summary>In a process of its own, where the heap holds nothing of other tests.</summary>
    [Fact]
    public void A_short_soak_passes() =>
        Assert.Matches(@"All +35,000 +[\d,]+ +10\.\d%", SoakProcess.Pass("operations", "35000"));

    [Fact]
    public void Every_fault_strikes_every_station_and_every_operation_succeeds_at_times()
    {
        using var soak = Run(new SoakOptions(14_000, 1));

        Assert.All(soak.Stations, station =>
        {
            Assert.DoesNotContain(0, station.Line.Strikes);
            Assert.DoesNotContain(station.Tally.Successes, entry => entry.Value == 0);
            Assert.InRange(
                station.Tally[Verdict.Right],
                station.Tally.Operations * 9 / 10,
                station.Tally.Operations - 1
            );
        });
        Assert.Equal(
            Enum.GetValues<DeviceType>(),
            soak.Stations.Select(station => station.Line.Simulator.Type).Distinct()
        );
        Assert.All(soak.Stations.Where(station => station.Line.Name is "AMPV" or "MVP/4 Standard"), station =>
            Assert.Equal(0, station.Line.HiddenFlips)
        );
    }

    [Fact]
    public void The_seed_decides_the_run()
    {
        static string ReportOf(int seed)
        {
            using var soak = Run(new SoakOptions(1400, seed));
            using var text = new StringWriter();
            Report.Write(soak, text);
            return text.ToString().Replace($"Seed {seed}", "");
        }

        Assert.Equal(ReportOf(3), ReportOf(3));
        Assert.NotEqual(ReportOf(3), ReportOf(4));
    }

    [Fact]
    public void It_fails_a_bus_that_does_not_wait_out_late_replies() =>
        Fails(
            Verdict.WrongValue,
            new SoakOptions(3000, 1)
            {
                Only = "Terminal",
                SpoilConnection = options =>
                    (options.LateWindow, options.Timeout, options.RetryCount) = (TimeSpan.Zero, Ms(390), 0),
            }
        );

    [Fact]
    public void It_fails_a_reading_that_is_not_the_true_one() =>
        Fails(
            Verdict.WrongValue,
            new SoakOptions(50, 1)
            {
                Only = "AMPV",
                SpoilWire = (simulator, _) =>
                    simulator.Devices.Cast<SimulatedAmpv>().ToList().ForEach(unit => unit.TemperatureCelsius++),
            }
        );

    [Fact]
    public void It_fails_a_write_that_arrives_twice() =>
        Fails(
            Verdict.RanTwice,
            new SoakOptions(300, 1)
            {
                Only = "Xavitech",
                SpoilWire = (simulator, request) => SendToUnits(simulator, request[6] >= 0x80 ? request : []),
            }
        );

    [Fact]
    public void It_fails_a_valve_that_nobody_asked_for() =>
        Fails(
            Verdict.StrayChange,
            new SoakOptions(300, 1)
            {
                Only = "top bit",
                SpoilWire = (simulator, _) => SendToUnits(simulator, Ascii("<VALVE!:16:1\n")),
            }
        );

    [Fact]
    public void It_fails_an_error_that_no_fault_explains() =>
        Fails(
            Verdict.FalseError,
            new SoakOptions(100, 1) { Only = "AMPV", SpoilConnection = options => options.ReadOnly = true }
        );

    [Fact]
    public void It_fails_an_operation_that_takes_too_long() =>
        Fails(
            Verdict.Hang,
            new SoakOptions(50, 1)
            {
                Only = "top bit",
                SpoilConnection = options => options.Timeout = TimeSpan.FromMinutes(6),
            }
        );

    [Fact]
    public void It_fails_a_driver_that_gives_clear_errors_more_often()
    {
        using var soak = Run(
            new SoakOptions(1000, 1) { Only = "Xavitech", SpoilConnection = options => options.RetryCount = 0 }
        );

        Assert.Contains(soak.Excesses, excess => excess.Contains("ClearError", StringComparison.Ordinal));
        Assert.False(soak.HasPassed);
    }

    [Theory]
    [InlineData(nameof(Verdict.UnseenFlip), 140, false)]
    [InlineData(nameof(Verdict.UnseenFlip), 141, true)]
    [InlineData(nameof(Verdict.UnseenPowerCut), 1, true)]
    [InlineData(nameof(Verdict.UnseenLostReset), 1, true)]
    public void An_excused_result_may_not_rise_over_its_ceiling(string verdict, int count, bool isOver)
    {
        var tally = new Tally();
        for (var operation = 0; operation < 10_000; operation++)
        {
            tally.Add("Read", operation < count ? Enum.Parse<Verdict>(verdict) : Verdict.Right, () => "");
        }

        Assert.Equal(isOver, new Ceilings(Errors: 0, Flips: 1000).Excesses(tally).Any());
    }

    [Fact]
    public void It_fails_a_heap_that_grows()
    {
        var heap = 0L;
        using var soak = Run(new SoakOptions(70, 1) { Memory = () => heap += 100_000 }, keepsMemory: true);

        Assert.All(soak.Stations, station => Assert.Equal(0, station.Tally.Failures));
        Assert.False(soak.HasPassed);
    }

    [Theory]
    [InlineData(15, '0', true)]
    [InlineData(9, '1', true)]
    [InlineData(15, '\x11', false)]
    [InlineData(1, 'W', false)]
    [InlineData(16, 'M', true)]
    [InlineData(17, '*', false)]
    public void Only_a_flip_in_an_Elveflow_code_or_value_is_unseen(int at, char value, bool expected) =>
        Assert.Equal(expected, BlindSpots.Elveflow(Ascii(">VALVE?|00|04:01\r\n"), at, (byte)value));

    [Theory]
    [InlineData(2, '@', true)]
    [InlineData(3, '7', true)]
    [InlineData(2, 'p', false)]
    [InlineData(1, '1', false)]
    [InlineData(4, '#', false)]
    public void Only_a_flip_in_a_Terminal_status_or_value_is_unseen(int at, char value, bool expected) =>
        Assert.Equal(expected, BlindSpots.Terminal(Ascii("/0`3\u0003\r\n"), at, (byte)value));

    private static SoakRun Run(SoakOptions options, bool keepsMemory = false)
    {
        var soak = new SoakRun(keepsMemory ? options : options with { Memory = () => 0 });
        soak.Run();
        return soak;
    }

    private static void Fails(Verdict expected, SoakOptions options)
    {
        using var soak = Run(options);
        Assert.NotEqual(0, soak.Stations.Single().Tally[expected]);
        Assert.False(soak.HasPassed);
    }

    /// <summary>Behind the driver's back.</summary>
    private static void SendToUnits(FluidSimulator simulator, byte[] request)
    {
        foreach (var unit in simulator.Devices)
        {
            unit.Receive(request);
        }
    }
}
