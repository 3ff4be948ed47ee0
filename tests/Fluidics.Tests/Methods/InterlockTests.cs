using Fluidics.Hamilton;
using Fluidics.Runs;
using Fluidics.Simulation;
using static Fluidics.Tests.Methods.PlumbedBench;

namespace Fluidics.Tests.Methods;

public sealed class InterlockTests
{
    private const string OnPosition = "Interlocks = @{ While = 'pump Start'; Require = 'valve Position 2' }";
    private const string OnPressure = "Interlocks = @{ While = 'center Pressure 100'; Require = 'center On 1' }";
    private const string OnMode = "Interlocks = @{ Never = 'pool Mode Rinse', 'hub On Acid' }";

    [Theory]
    [InlineData(Guarded, "pump Stop", "pump Start", "Set hub On Chamber first")]
    [InlineData(Guarded, "hub On 1; pump Start", "hub Off 1", "End pump Start first")]
    [InlineData(Guarded, "hub On 1; pump Start", "hub Only 4", "End pump Start first")]
    [InlineData(Guarded, "hub On 1", "hub Off all", "Stop it once")]
    [InlineData(Guarded, "hub On Acid", "hub On Base", "End hub On Acid first")]
    [InlineData(Guarded, "pump Stop", "hub On Acid Base", "Leave out one")]
    [InlineData(OnPosition, "pump Stop; valve Position 3", "pump Start", "Set valve Position 2 first")]
    [InlineData(OnPosition, "valve Position 2; pump Start", "valve Position 3", "End pump Start")]
    [InlineData(OnPosition, "valve Position 2; pump Start", "valve Initialize", "End pump Start")]
    [InlineData(OnPressure, "center Off 1", "center Pressure 20", "Set center On 1 first")]
    [InlineData(OnPressure, "center On 1; center Pressure 300", "center Off 1", "End center Pressure 100")]
    [InlineData(OnMode, "hub On Acid", "pool Mode Backwash", "End hub On Acid")]
    public void A_change_that_would_break_one_is_not_sent(string rig, string before, string change, string advice)
    {
        using var bench = new PlumbedBench(rig);
        bench.Do(before);
        bench.Forget();
        Assert.Contains(advice, Fails(FluidError.Interlock, () => bench.Do(change)).Message);
        Assert.Empty(bench.Order);
    }

    [Theory]
    [InlineData(
        Guarded,
        "hub On 1; pump Start; hub Only 1 2; pump StrokeDelay 9; hub Only 1 3; pump Stop; hub Off all"
    )]
    [InlineData(OnPosition, "valve Position 2; pump Start; valve Position 2; valve Command J1R; pump Stop")]
    [InlineData(OnPressure, "center On 1; center Pressure 80; center Pressure 0; center Off 1")]
    [InlineData(OnMode, "hub On Acid; pool Mode Closed; hub Off Acid; pool Mode Backwash; hub On Acid")]
    public void Changes_that_keep_them_all_go_out(string rig, string steps)
    {
        using var bench = new PlumbedBench(rig);
        bench.Do(steps);
        Assert.True(bench.Order.Length >= 4, string.Join(", ", bench.Order));
    }

    [Fact]
    public void The_devices_are_asked_and_not_what_was_last_sent()
    {
        using var bench = new PlumbedBench(Guarded);
        bench.Do("hub On Chamber");
        bench.Line("hub").RawText("<VALVS!:0\n");
        Fails(FluidError.Interlock, () => bench.Do("pump Start"));
        Assert.False(bench.Pump.IsPumping);
    }

    [Fact]
    public void A_valve_that_is_still_turning_is_at_no_position()
    {
        using var bench = new PlumbedBench(OnPosition);
        bench.Do("pump Stop; valve Position 6");
        ((Mvp)bench["valve"]).MoveTo(2, wait: new WaitOptions { NoWait = true });
        Assert.Contains("at rest", Fails(FluidError.Interlock, () => bench.Do("pump Start")).Message);
    }

    [Theory]
    [InlineData(true, "is not connected")]
    [InlineData(false, "could not be read")]
    public void A_device_that_cannot_be_asked_counts_against_the_change(bool isGone, string advice)
    {
        using var bench = new PlumbedBench(Guarded);
        bench.Do("hub On Chamber");
        bench.Line("hub").Inject(SimulatorFault.LostRequest, count: 100);
        (isGone ? bench["hub"] : null)?.Dispose();
        Assert.Contains(advice, Fails(FluidError.Interlock, () => bench.Do("pump Start")).Message);
    }

    [Fact]
    public void A_pump_is_unknown_again_after_a_restart_or_a_start_that_was_not_confirmed()
    {
        using var bench = new PlumbedBench(Guarded);
        bench.Do("hub On Chamber; pump Stop");
        bench["pump"].Restart();
        Assert.Contains("Stop it once", Fails(FluidError.Interlock, () => bench.Do("hub Off 1")).Message);

        bench["pump"].Stop();
        bench.Do("hub Off 1; hub On 1");
        bench.Line("pump").Inject(SimulatorFault.LostReply, "00 7A 81 DC", count: 100);
        Assert.ThrowsAny<FluidException>(() => bench.Do("pump Start"));
        Fails(FluidError.Interlock, () => bench.Do("hub Off 1"));
    }

    [Fact]
    public void A_second_connection_to_the_unit_is_bound_too()
    {
        using var bench = new PlumbedBench(Guarded);
        var other = bench.Line("pump").Connect<FluidDevice>(options => options.Name = "other");
        Fails(FluidError.Interlock, () => other.Do("Start"));
    }

    [Fact]
    public async Task Two_changes_that_pass_alone_do_not_pass_together()
    {
        using var bench = new PlumbedBench(Guarded);
        bench.Do("hub On Chamber; pump Stop");
        Task close;
        using (bench["hub"].Link.Shared.ChangeLock.Enter(isUrgent: false, default))
        {
            close = Background(() => bench.Do("hub Off Chamber"));
            Until(() => bench["hub"].Link.Shared.ChangeLock.Waiting == 1);
            Fails(FluidError.Interlock, () => bench.Do("pump Start"));
        }

        await close;
        Assert.Equal(("", false), (bench.Open, bench.Pump.IsPumping));
    }

    [Theory]
    [InlineData(Guarded, "hub On 1; pump Start", "hub", "pump stop", "hub")]
    [InlineData(Guarded, "hub On 1", "hub", "pump stop", "hub")]
    [InlineData(OnPressure, "center On 1; center Pressure 100", "center", "pressure 0.00", "center")]
    public void A_stop_ends_the_drive_before_it_closes_the_valve(
        string rig,
        string before,
        string stopped,
        string first,
        string second
    )
    {
        using var bench = new PlumbedBench(rig);
        bench.Do(before);
        bench.Forget();
        bench[stopped].Stop();
        Assert.Equal([first, second], bench.Order[..2]);
    }

    [Fact]
    public void A_stop_goes_out_although_the_pump_is_silent()
    {
        using var bench = new PlumbedBench(Guarded);
        bench.Do("hub On 1; pump Start");

        // The pump's line is taken, so its stop cannot even begin.
        using (bench["pump"].Link.Shared.FrameLock.Enter(isUrgent: false, default))
        {
            bench["hub"].Stop();
            Assert.Equal(("", true), (bench.Open, bench.Pump.IsPumping));
        }

        Until(() => !bench.Pump.IsPumping);
    }

    [Theory]
    [InlineData("", "hub On 1; pump Stop")]
    [InlineData("SafeState = 'On Chamber'", "hub On 1; pump Start")]
    public void A_stop_leaves_alone_a_pump_that_is_in_no_danger(string keys, string before)
    {
        using var bench = new PlumbedBench(Guarded, keys);
        bench.Do(before);
        bench.Forget();
        bench["hub"].Stop();
        Assert.DoesNotContain("pump stop", bench.Order);
    }

    [Fact]
    public void A_stop_of_a_pump_that_something_needs_ends_that_first()
    {
        using var bench = new PlumbedBench("Interlocks = @{ While = 'hub On Acid'; Require = 'pump Start' }");
        bench.Do("pump Start; hub On Acid");
        bench.Forget();
        bench.Do("pump Stop");
        Assert.Equal(["hub", "pump stop"], bench.Order.Distinct());
        Assert.Equal("", bench.Open);
    }

    [Theory]
    [InlineData(",pump,Start", 1, "2 Error")]
    [InlineData(",PBS,Select; ,pump,Start; ,hub,Off,1", 1, "4 Error")]
    [InlineData(",hub,On,Acid; ,hub,Off,Acid; ,hub,On,Base", 1, "")]
    [InlineData(",hub,On,Acid; ,hub,Off,Acid; ,hub,On,Base", 2, "2 Error")]
    [InlineData(",PBS,Dose,1s; ,hub,Off,all; ,pump,Dose,1s", 1, "4 Error")]
    public void A_check_against_the_file_finds_the_row(string rows, int repeat, string found)
    {
        var plan = RunPlan.For(Sheet(rows), Workbench.Of(Parse(Pumped + Guarded)), new RunOptions { Repeat = repeat });
        Assert.Equal(
            found,
            string.Join(
                ", ",
                plan.Problems.Where(p => p.Message.Contains("interlock")).Select(p => $"{p.Row} {p.Severity}")
            )
        );
    }

    [Fact]
    public void What_only_the_device_can_tell_is_a_warning_and_is_guarded_in_the_run()
    {
        using var bench = new PlumbedBench(OnPosition);
        const string Rows = ",pump,Stop; ,valve,Command,h26003R; ,pump,Start";
        Assert.Equal(ProtocolSeverity.Warning, Assert.Single(bench.Plan(Rows).Problems).Severity);
        Fails(FluidError.Interlock, () => bench.Run(Rows));
        Assert.DoesNotContain("pump start", bench.Order);
    }

    [Fact]
    public void The_check_and_the_guard_agree_and_the_simulators_never_see_a_rule_broken()
    {
        string[] steps =
        [
            .. "On 1,On 2,On 3,Off 1,Off 2 3,Only 1,Only 1 2,Only 3".Split(',').Select(step => $"hub {step}"),
            "pump Start",
            "pump Stop",
        ];
        using var bench = new PlumbedBench(Guarded);
        var (random, refused) = (new Random(15), 0);
        for (var count = 0; count < 400; count++)
        {
            var step = steps[random.Next(steps.Length)];
            var isValid = bench.Plan("," + string.Join(',', step.Split(' ', 3))).IsValid;
            var error = Record.Exception(() => bench.Do(step)) as FluidException;
            refused += isValid ? 0 : 1;
            Assert.Equal(isValid ? null : FluidError.Interlock, error?.Error);
            Assert.False(bench.Open.Contains("2, 3") || (bench.Pump.IsPumping && !bench.Open.StartsWith('1')), step);
        }

        Assert.InRange(refused, 40, 200);
    }
}
