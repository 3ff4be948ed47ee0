using Fluidics.Runs;
using static Fluidics.Tests.Methods.PlumbedBench;

namespace Fluidics.Tests.Methods;

public sealed class SuspendTests
{
    private const string Pressed = """
        Feeds = @{ air = @{ Start = 'center Pressure 100'; Stop = 'center Pressure 0'; Flow = '60 uL/min' } }
        Routes = @{ Oil = 'hub Only 4' }
        """;

    private const string Gravity = """
        Feeds = @{ drip = @{ Start = ''; Stop = 'hub Off all'; Flow = '1 mL/min' } }
        Routes = @{ Water = 'hub Only 4' }
        """;

    private const string Gated = """
        Feeds = @{ gate = @{ Start = 'hub On 5'; Stop = 'hub Off 5'; Flow = '1 mL/min' } }
        Routes = @{ Water = 'hub On 4' }
        """;

    private TimeSpan _heldAt;

    [Theory]
    [InlineData(",PBS,Dose,500 uL", "20s at 2", "40s at 2")]
    [InlineData(",PBS,Dose,5 mL at 5 mL/min", "20s at 2", "40s at 2")]
    [InlineData(",PBS,Select; ,pump,Dose,1min", "20s at 2", "40s at 2")]
    [InlineData(",PBS,Select; ,pump,Start; ,,Wait,1min; ,pump,Stop", "20s at 2", "40s at 2")]
    public void The_time_in_which_a_pump_stood_is_made_up_for(string rows, params string[] expected)
    {
        using var bench = new PlumbedBench(Pumped + Guarded);
        Suspend(bench, rows, 600, () => Assert.False(bench.Pump.IsPumping));
        Assert.Equal(expected, bench.Deliveries());
        Assert.Equal(1000, bench.Pump.StrokeDelay);
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(",Oil,Dose,60 uL")]
    [InlineData(",Oil,Select; ,center,Pressure,100; ,,Wait,1min; ,center,Pressure,0")]
    public void A_pressure_is_let_off_and_comes_back(string rows)
    {
        using var bench = new PlumbedBench(Pressed);
        Suspend(bench, rows, 600, () => Assert.Equal(0, bench.Regulator.PressureHistory[^1]));
        Assert.Equal([100, 0, 100, 0], bench.Regulator.PressureHistory);
        var times = bench.Changes.FindAll(change => change.What.Contains("pressure")).ConvertAll(change => change.At);
        Assert.Equal(60, (times[1] - times[0] + (times[3] - times[2])).TotalSeconds, 0.5);
    }

    [Theory]
    [InlineData(Gravity, ",Water,Dose,1 mL", "")]
    [InlineData(Gravity, ",Water,Select; ,,Wait,1min; ,hub,Off,all", "")]
    [InlineData(Gated, ",Water,Dose,1 mL", "4")]
    [InlineData(Gated, ",Water,Select; ,hub,On,5; ,,Wait,1min; ,hub,Off,5", "4")]
    public void A_valve_that_is_a_feed_closes_and_opens_again(string plumbing, string rows, string atRest)
    {
        using var bench = new PlumbedBench(plumbing);
        var flows = Suspend(bench, rows, 600, () => Assert.Equal(atRest, bench.Open)).OfType<Flowed>();
        Assert.Equal([20, 40], flows.Select(news => Math.Round((news.Flow.To - news.Flow.From).TotalSeconds)));
        Assert.Equal(atRest, bench.Open);
    }

    [Theory]
    [InlineData(10, false, 60)]
    [InlineData(600, false, 620)]
    [InlineData(10, true, 30)]
    public void An_incubation_goes_on_while_the_run_is_suspended(int pause, bool skip, int expected)
    {
        using var bench = new PlumbedBench(Pumped);
        Suspend(bench, ",,Wait,1min; 1min,pump,Start; 70s,pump,Stop", pause, skip: skip);
        Assert.Equal(["10s at 1"], bench.Deliveries());
        Assert.Equal(expected, (bench.Changes[0].At - _heldAt).TotalSeconds, 0.5);
        Assert.DoesNotContain(bench.Warnings, warning => warning.Contains("late"));
    }

    [Fact]
    public void Skip_drops_the_rest_of_a_suspended_dose_and_says_so()
    {
        using var bench = new PlumbedBench(Pumped);
        Suspend(bench, ",PBS,Dose,5 mL at 5 mL/min; ,Probe,Dose,5s", 600, skip: true);
        Assert.Equal(["20s at 2", "5s at 5"], bench.Deliveries());
        Assert.Matches(@"skipped with (39\.9|40)", Assert.Single(bench.Warnings));
        Assert.Equal(1000, bench.Pump.StrokeDelay);
    }

    [Fact]
    public void A_valve_that_was_turned_meanwhile_is_put_back_before_the_feed_starts()
    {
        using var bench = new PlumbedBench(Pumped);
        Suspend(bench, ",PBS,Dose,1min", 600, () => bench.Do("valve Position 7"));
        Assert.Equal(["20s at 2", "40s at 2"], bench.Deliveries());
    }

    [Theory]
    [InlineData(typeof(Moved), false, "60s at 2", "5s at 2")]
    [InlineData(typeof(RowSending), true, "5s at 2")]
    public void A_feed_does_not_start_once_a_suspension_is_asked(Type moment, bool skip, params string[] expected)
    {
        using var bench = new PlumbedBench(Pumped);
        var isAsked = false;
        bench.Steer(",PBS,Dose,1min; ,pump,Dose,5s", new RunOptions(), (run, news) =>
        {
            if (!isAsked && news.GetType() == moment)
            {
                isAsked = true;
                run.Control.Suspend();
            }
            else if (news is RunSuspended)
            {
                run.Control.Resume(skip ? 1 : null);
            }
        });
        Assert.Equal(expected, bench.Deliveries());
    }

    [Fact]
    public void A_restart_is_found_before_a_row_whose_wait_was_skipped()
    {
        using var bench = new PlumbedBench(Pumped);
        var error = Assert.Throws<FluidException>(() =>
            bench.Steer(",hub,On,1; +1min,hub,On,2; +1h,pump,Start", new RunOptions(), (run, news) =>
            {
                if (news is RowConfirmed { Row.Step: 2 })
                {
                    bench.Line("hub").Simulator.PowerCycle();
                    run.LetPass(10);
                    run.Control.Resume(3);
                }
            })
        );
        Assert.Equal(FluidError.VerifyFailed, error.Error);
        Assert.DoesNotContain("pump start", bench.Order);
    }

    [Fact]
    public void A_stop_that_cuts_into_the_start_of_a_pump_does_not_wait_out_the_timeout()
    {
        using var bench = new PlumbedBench(Pumped);
        var run = new ProtocolRun(bench.Plan(",pump,Dose,1h"), new RunOptions());
        var wire = bench.Line("pump").Simulator.Wire;
        var record = wire.Observer!;
        wire.Observer = (frame, other) =>
        {
            record(frame, other);
            if (bench.Order is ["pump start"])
            {
                run.RequestStop("Stopped.");
            }
        };

        Assert.Throws<FluidException>(() => run.Execute(default));
        Assert.Equal(["pump start", "pump stop"], bench.Order);
        Assert.InRange((bench.Changes[1].At - bench.Changes[0].At).TotalMilliseconds, 0, 100);
    }

    /// <summary>Suspends the run 20 s into its first dose or wait, for some seconds.</summary>
    private List<RunEvent> Suspend(
        PlumbedBench bench,
        string rows,
        int pause,
        Action? meanwhile = null,
        bool skip = false
    )
    {
        var events = new List<RunEvent>();
        bench.Steer(rows, new RunOptions(), (run, news) =>
        {
            events.Add(news);
            if (news is RowHolding && events.OfType<RowHolding>().Count() == 1)
            {
                _heldAt = bench.Line("pump").Now;
                run.LetPass(20);
                run.Control.Suspend();
            }
            else if (news is RunSuspended)
            {
                meanwhile?.Invoke();
                run.LetPass(pause);
                run.Control.Resume(skip ? run.Schedule.Number : null);
            }
        });
        Assert.Single(events.OfType<RunSuspended>());
        return events;
    }
}
