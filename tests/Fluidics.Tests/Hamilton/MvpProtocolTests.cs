using Fluidics.Elveflow;
using Fluidics.Hamilton;
using Fluidics.Runs;

namespace Fluidics.Tests.Hamilton;

/// <summary>What a sheet is told before its first row, and how its rehearsal ends.</summary>
public sealed class MvpProtocolTests
{
    public static TheoryData<WireProtocol> Protocols { get; } = new(Enum.GetValues<WireProtocol>());

    [Theory]
    [InlineData("Command J1R; Position 2", false, "3")]
    [InlineData("Command I2R; Initialize; Position 2", false, "2")]
    [InlineData("Initialize; Position 2", false, "")]
    [InlineData("Command ZI2R; Position 2", false, "")]
    [InlineData("Command Z; Position 2", false, "3")]
    [InlineData("Command Z; Command R; Position 2", false, "")]
    [InlineData("Command e3R; Position 2", false, "")]
    [InlineData("Command s1ZR; Position 2", false, "3")]
    [InlineData("Position 2; Command h30003R; Position 3", true, "4")]
    [InlineData("Command h20002R; Position 2; Initialize; Command h20001R; Position 3", true, "3 4")]
    [InlineData("Command h30000R; Command I2R; Position 2; Command h20001R; Command h30001R; Position 2", true, "4 5")]
    [InlineData("Position 7; Command h21004R; Position 7; Command I5R; Position 4", true, "4 5")]
    public void A_row_that_is_sure_to_be_refused_is_found_before_the_run(string rows, bool initialize, string refused)
    {
        using var rig = new MvpBench(initialize: initialize);
        Assert.Equal(refused, Errors(RunPlan.For(Sheet(rows), [rig.Mvp])));
        Assert.Empty(rig.Changes);

        // The unit agrees.
        var changes = RunPlan.For(Sheet(rows), [rig.Mvp]).Steps;
        var failed = changes.Where(step =>
            Record.Exception(() => ChangeRunner.Run(step.Action.Moves[0].Change, rig.Mvp, new WarningListener()))
                is not null
        );
        Assert.Equal(rows.Contains("e3R") ? "3" : refused, string.Join(' ', failed.Select(step => step.Row.Row)));
    }

    [Theory]
    [InlineData("Initialize; Position 2; Position 3", 3, 1, "3 4")]
    [InlineData("Position 2; Initialize; Position 3", 3, 2, "")]
    [InlineData("Initialize; Position 2; Command h20002R", null, 1, "")]
    [InlineData("Initialize; Position 2; Command h20002R", null, 2, "2 3")]
    public void The_rows_are_followed_in_the_order_of_the_run(string rows, int? startRow, int repeat, string refused)
    {
        using var rig = new MvpBench(initialize: false);
        var options = new RunOptions { StartRow = startRow, Repeat = repeat };
        Assert.Equal(refused, Errors(RunPlan.For(Sheet(rows), Workbench.Of([rig.Mvp]), options)));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_sheet_is_checked_against_the_type_that_is_wanted(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol, unit => unit.ValveType = MvpValveType.ThreeWayY);
        rig.Mvp.Configure(MvpValveType.SixWay);
        rig.Bench.Simulator.PowerCycle();
        Assert.Equal("4", Errors(RunPlan.For(Sheet("Initialize; Position 6; Position 7"), [rig.Mvp])));
    }

    [Fact]
    public void Over_CAN_a_unit_that_has_asked_to_boot_is_known_to_need_initializing()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        Assert.Equal("", Errors(RunPlan.For(Sheet("Position 2"), [rig.Mvp])));
        rig.Bench.Simulator.PowerCycle();
        Assert.Equal("2", Errors(RunPlan.For(Sheet("Position 2"), [rig.Mvp])));
    }

    [Fact]
    public void With_nothing_connected_the_type_is_that_of_the_rig() =>
        Assert.Equal("3 4", Errors(RunPlan.For(Sheet("Position 4; Position 5; Command I5R"), MvpBench.Rig("FourWay"))));

    [Theory]
    [InlineData("Initialize; Position 2", false, false)]
    [InlineData("Command ZR", false, false)]
    [InlineData("Command J1R", false, true)]
    [InlineData("Command h20001ZR", true, false)]
    [InlineData("Command h20001R", true, true)]
    public void A_sheet_that_mends_the_unit_gets_no_warning(string rows, bool isMovementOff, bool warns)
    {
        using var rig = new MvpBench(initialize: false);
        rig.Mvp.Configure(movement: isMovementOff ? MvpState.Off : MvpState.On);
        Assert.Equal(warns, Run(rows, rig.Mvp).Any(warning => warning.Contains("not healthy")));
    }

    [Fact]
    public void A_suspended_hub_is_found_before_the_run_too()
    {
        using var bench = new Bench(DeviceType.ValveHub);
        var hub = bench.Connect<ValveHub>();
        hub.Suspend();
        Assert.Equal("3 4", Errors(RunPlan.For(Sheet("Off all; On 2; Only 3"), [hub])));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_rehearsal_gives_each_halt_its_signal_and_says_so(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        rig.Mvp.SaveProgram(1, "H0J5");
        var warnings = Run("Command H1R; Command gH2I2I3G3R; Command e1R", rig.Mvp);
        Assert.Equal((6L, 5), (rig.Unit.MoveCount, rig.Unit.Outputs));
        Assert.Equal(2, warnings.Count(warning => warning.Contains("rehearsal")));
    }

    [Fact]
    public void A_rehearsal_gives_up_on_a_stored_program_that_never_ends()
    {
        using var rig = new MvpBench();
        rig.Mvp.SaveProgram(1, "H1M30000e2");
        rig.Mvp.SaveProgram(2, "e1");
        Assert.Contains("for ever", Fails(FluidError.MoveTimeout, () => Run("Command e1R", rig.Mvp)).Message);
        Assert.False(rig.Unit.IsBusy);
    }

    [Fact]
    public void A_wait_with_a_timeout_is_left_to_run_out()
    {
        using var rig = new MvpBench();
        Fails(FluidError.MoveTimeout, () => rig.Mvp.Invoke("H1R", wait: new WaitOptions { Timeout = Ms(2000) }));
        Assert.True(rig.Unit.IsHalted);
    }

    /// <summary>The first row is row 2.</summary>
    private static ProtocolSheet Sheet(string rows) =>
        ProtocolSheet.Parse(
            "At,Device,Action,Value\n"
                + string.Concat(rows.Split("; ").Select(row => $",unit,{row.Replace(' ', ',')}\n")),
            "p.csv"
        );

    private static string Errors(RunPlan plan) =>
        string.Join(
            ' ',
            plan.Problems.Where(problem => problem.Severity == ProtocolSeverity.Error).Select(problem => problem.Row)
        );

    /// <returns>The warnings.</returns>
    private static List<string> Run(string rows, FluidDevice device)
    {
        var (run, warnings) = (
            new ProtocolRun(RunPlan.For(Sheet(rows), [device]), new RunOptions()),
            new List<string>()
        );
        run.Happened += news => warnings.AddRange(news is RunWarned warned ? [warned.Message] : []);

        // The bound only ends a test that has failed.
        using var bound = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        run.Execute(bound.Token);
        return warnings;
    }
}
