using Fluidics.Runs;
using static Fluidics.Tests.Methods.PlumbedBench;

namespace Fluidics.Tests.Methods;

public sealed class DoseTests
{
    private const string Pressed = """
        Feeds = @{ air = @{ Start = 'center Pressure 100'; Stop = 'center Pressure 0'; Flow = '60 uL/min'
            Speeds = @{ '180 uL/min' = 'center Pressure 300' } } }
        Routes = @{ Oil = 'hub Only 4' }
        """;

    private const string Gravity = """
        Feeds = @{ drip = @{ Start = ''; Stop = 'hub Off all'; Flow = '1 mL/min' } }
        Routes = @{ Water = 'hub Only 4' }
        """;

    [Theory]
    [InlineData("PBS,Dose,500 uL", 60)]
    [InlineData("PBS,Dose,\"0,25 mL\"", 30)]
    [InlineData("pbs,dose,30s", 30)]
    [InlineData("Probe,Dose,tube", 15)]
    [InlineData("Slow,Dose,50 uL", 30)]
    [InlineData("PBS,Dose,2 mL at 5 mL/min", 24)]
    [InlineData("PBS,Dose,1 mL at 0.5 mL/min", 120)]
    [InlineData("pump,Dose,250 uL", 30)]
    [InlineData("pump,Dose,1.5s", 1.5)]
    public void The_pump_runs_for_the_time_of_the_amount(string row, double seconds)
    {
        using var bench = new PlumbedBench(Pumped);
        bench.Run($",{row}");
        TimeSpan At(string what) => bench.Changes.Single(change => change.What == what).At;

        // The time counts from the confirmed start, so the 11.5 ms of that exchange come on top.
        Assert.InRange((At("pump stop") - At("pump start")).TotalSeconds - seconds, 0, 0.0165);
        Assert.False(bench.Pump.IsPumping);
    }

    [Theory]
    [InlineData(",A,Dose,1s; ,B,Dose,1s")]
    [InlineData(",pump,Dose,1s; ,pump,Dose,2s")]
    public void The_expected_time_of_a_dose_includes_its_exchanges(string rows)
    {
        using var bench = new PlumbedBench(
            "Feeds = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop' } }\n"
                + "Routes = @{ A = 'valve Position 3'; B = 'valve Position 1' }"
        );
        var options = new RunOptions { Repeat = 10 };
        var expected = new ProtocolSummary(bench.Plan(rows, options), options).ExpectedTime!.Value;
        var actual = bench.Run(rows, options)[^1].Confirmed!.Value;
        Assert.InRange((actual - expected).TotalSeconds / 20, -0.08, 0.08);
    }

    [Fact]
    public void The_route_is_set_before_the_feed_starts_and_a_valve_that_is_there_is_not_moved()
    {
        using var bench = new PlumbedBench(Pumped + Guarded);
        var results = bench.Run(",PBS,Dose,1 mL; ,PBS,Select; ,PBS,Dose,1s; ,Probe,Dose,10 uL");
        Assert.Equal(
            "valve 2, hub, pump start, pump stop, pump start, pump stop, valve 5, pump start, pump stop",
            string.Join(", ", bench.Order.Where((what, index) => what != "hub" || bench.Order[index - 1] != "hub"))
        );
        Assert.Equal([1000, null, 8.3333, 10], results.Select(result => result.Microliters));
        Assert.Equal((5, "1"), (bench.Valve.Position, bench.Open));
    }

    [Fact]
    public void A_valve_that_was_there_before_the_run_is_watched_like_one_that_it_has_turned()
    {
        using var bench = new PlumbedBench(Pumped);
        bench.Run(",Probe,Select");
        bench.Do("valve Position 2");
        bench.Run(",PBS,Select; ,,Wait,1min");
        Fails(FluidError.VerifyFailed, () => bench.Run(",PBS,Select; ,,Wait,1min; ,PBS,Dose,1s", watch: news =>
            {
                if (news is RowHolding)
                {
                    bench.Line("valve").Simulator.PowerCycle();
                }
            }));
        Assert.DoesNotContain("pump start", bench.Order);
    }

    [Fact]
    public void A_speed_lasts_for_its_dose_only()
    {
        using var bench = new PlumbedBench(Pumped);
        bench.Do("pump StrokeDelay 777; valve Position 2; hub On 1");
        bench.Forget();
        bench.Run(",PBS,Dose,1 mL at 5 mL/min; ,PBS,Dose,1 mL");
        Assert.Equal(
            "pump delay 200, pump start, pump stop, pump delay 777, pump start, pump stop",
            string.Join(", ", bench.Order)
        );
    }

    [Fact]
    public void A_dose_that_fails_stops_its_feed_and_puts_its_speed_back()
    {
        using var bench = new PlumbedBench(Pumped);
        bench.Do("pump StrokeDelay 777");
        var error = Fails(FluidError.VerifyFailed, () => bench.Run(",PBS,Dose,5 mL at 5 mL/min", watch: news =>
            {
                if (news is RowHolding)
                {
                    bench.Line("hub").Simulator.PowerCycle();
                }
            }));
        Assert.Contains("Valve 1 is off", error.Message);
        Assert.Equal((false, 777), (bench.Pump.IsPumping, bench.Pump.StrokeDelay));
    }

    [Fact]
    public void A_volume_is_refused_on_a_pump_that_is_set_for_another_speed()
    {
        using var bench = new PlumbedBench(Pumped);
        bench.Do("pump StrokeDelay 200");
        Assert.Contains("still set for 5 mL/min", Assert.Single(bench.Plan(",PBS,Dose,1 mL").Problems).Message);
        Assert.Empty(bench.Plan(",pump,StrokeDelay,900; ,PBS,Dose,1 mL").Problems);
    }

    [Fact]
    public void A_pressure_is_a_feed_and_a_speed_takes_the_place_of_its_start()
    {
        using var bench = new PlumbedBench(Pressed);
        bench.Run(",Oil,Dose,30 uL; ,Oil,Dose,30 uL at 180 uL/min");
        Assert.Equal([100, 0, 300, 0], bench.Regulator.PressureHistory);
    }

    [Fact]
    public void With_no_start_the_route_itself_lets_the_liquid_go()
    {
        using var bench = new PlumbedBench(Gravity);
        bench.Run(",hub,Only,5; ,hub,Off,5");
        bench.Forget();
        bench.Run(",Water,Dose,500 uL");
        Assert.InRange((bench.Changes[^1].At - bench.Changes[0].At).TotalSeconds, 30, 30.05);
        Assert.Equal("", bench.Open);
    }

    [Theory]
    [InlineData(
        Pumped,
        ",PBS,Dose,1 mL; ,Probe,Dose,30s; ,PBS,Dose,2 mL at 5 mL/min",
        1,
        "PBS PBS 2 3000|Probe Probe 1 250"
    )]
    [InlineData(Pumped, ",Slow,Dose,1min; ,Probe,Dose,tube", 5, "Slow Probe 5 500|Probe Probe 5 625")]
    [InlineData(Pumped, ",PBS,Select; ,pump,Start; +2min,pump,Stop; ,,Wait,1h", 3, "PBS PBS 0 3000")]
    [InlineData(
        Pumped,
        ",PBS,Select; ,pump,StrokeDelay,200; ,pump,Start; ,,Wait,1min; ,pump,Stop",
        1,
        "PBS PBS 0 5000"
    )]
    [InlineData(Pumped, ",PBS,Select; ,pump,Dose,1min", 1, "PBS PBS 1 500")]
    [InlineData(Pumped, ",pump,Dose,1min; ,pump,Start; +1min,pump,Stop", 1, "pump pump 1 500")]
    [InlineData("", ",pump,Dose,1min", 2, "pump pump 2 ")]
    [InlineData(
        Pressed,
        ",Oil,Select; ,center,Pressure,100; ,,Wait,1min; ,center,Pressure,300; +1min,center,Pressure,0",
        1,
        "Oil Oil 0 240"
    )]
    [InlineData(
        Gravity,
        ",Water,Select; +1min,hub,Off,4; ,,Wait,1h; ,Water,Dose,1 mL; ,,Wait,1h",
        1,
        "Water Water 1 2000"
    )]
    public void The_totals_are_the_sums_worked_out_by_arithmetic(string rig, string rows, int repeat, string totals)
    {
        var options = new RunOptions { Repeat = repeat };
        var plan = RunPlan.For(Sheet(rows), Workbench.Of(Parse(rig)), options);
        Assert.Empty(plan.Problems);
        Assert.Equal(
            totals,
            string.Join('|', plan.Totals.Select(t => $"{t.Route} {t.Liquid} {t.Doses} {t.Microliters}"))
        );

        // A run reports the same, but for the time that its exchanges take.
        using var bench = new PlumbedBench(rig);
        var flows = new List<Flow>();
        bench.Run(rows, options, news => flows.AddRange(news is Flowed flowed ? [flowed.Flow] : []));
        Assert.All(plan.Totals, total =>
            Assert.InRange(
                flows.Where(flow => flow.Route == total.Route).Sum(flow => flow.Microliters ?? 0),
                (total.Microliters ?? 0) * 0.98,
                (total.Microliters ?? 0) * 1.02
            )
        );
    }

    [Theory]
    [InlineData(
        Pumped,
        ",Probe,Dose,1 mL; ,Slow,Dose,1 mL; ,Probe,Dose,1 uL; ,Probe,Dose,9 uL",
        1,
        "4 Value",
        "2.01 mL of Probe"
    )]
    [InlineData(Pumped, ",Probe,Dose,100 uL", 21, "2 Value", "2.1 mL of Probe")]
    [InlineData(Pumped, ",Probe,Select; ,pump,Start; +5min,pump,Stop", 1, "4 Value", "2.5 mL of Probe")]
    [InlineData(Pumped, ",PBS,Dose,tube", 1, "2 Value", "no Tube")]
    [InlineData(Pumped, ",PBS,Dose,500", 1, "2 Value", "neither a volume nor a time")]
    [InlineData(Pumped, ",PBS,Dose,0s", 1, "2 Value", "above zero")]
    [InlineData(Pumped, ",PBS,Dose,\"1,500 uL\"", 1, "2 Value", "thousands")]
    [InlineData(Pumped, ",PBS,Dose,1 mL at 2 mL/min", 1, "2 Value", "500 uL/min, 5 mL/min")]
    [InlineData(Pumped, ",PBS,Select,1 mL", 1, "2 Value", "takes no value")]
    [InlineData(Pumped, ",PBX,Dose,1 mL", 1, "2 Device", "PBS, Probe, Slow")]
    [InlineData(Pumped, ",PBS,On,1", 1, "2 Action", "Select, Dose")]
    [InlineData(Pumped, ",hub,Dose,1s", 1, "2 Action", "no action 'Dose'")]
    [InlineData("", ",pump,Dose,1 mL", 1, "2 Value", "calculated from a Flow")]
    [InlineData("Feeds = @{ f = @{} }; Routes = @{ A = 'hub On 1' }", ",A,Dose,1 mL", 1, "2 Value", "from a Flow")]
    [InlineData("Routes = @{ A = 'hub On 1' }", ",A,Dose,1s", 1, "2 Value", "has no feed")]
    [InlineData("", ",,Wait,15", 1, "2 Value", "has no unit")]
    [InlineData("", ",hub,Wait,1s", 1, "2 Device", "Leave Device empty")]
    [InlineData("", ",,Section", 1, "2 Value", "needs a text")]
    [InlineData("", ",,Prompt,Go,soon", 1, "2 Timeout", "not a duration")]
    [InlineData("", ",,Script,rm x", 1, "2 Device", "names no device")]
    [InlineData("", ",pool,WaitFor,Mode = Dry", 1, "2 Value", "Filtration")]
    [InlineData("", ",pool,WaitFor,Mode > Closed", 1, "2 Value", "cannot be compared")]
    public void A_row_that_cannot_be_done_is_an_error(string rig, string rows, int repeat, string place, string advice)
    {
        var plan = RunPlan.For(Sheet(rows), Workbench.Of(Parse(rig)), new RunOptions { Repeat = repeat });
        var problem = Assert.Single(plan.Problems);
        Assert.Equal((place, ProtocolSeverity.Error), ($"{problem.Row} {problem.Column}", problem.Severity));
        Assert.Contains(advice, problem.Message);
    }

    [Fact]
    public void All_that_is_available_may_be_used() =>
        Assert.True(
            RunPlan.For(Sheet(",Probe,Dose,0.1 mL"), Workbench.Of(Parse(Pumped)), new() { Repeat = 20 }).IsValid
        );

    [Fact]
    public void A_feed_that_is_left_running_is_warned_of() =>
        Assert.Contains(
            "still runs",
            Assert.Single(RunPlan.For(Sheet(",PBS,Select; ,pump,Start"), Parse(Pumped)).Problems).Message
        );
}
