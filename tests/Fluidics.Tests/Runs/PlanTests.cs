using Fluidics.Rigs;
using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

public class PlanTests
{
    private static readonly RigFile Rig = RigFile.Parse(
        """
        @{ Version = 1; Devices = @{
            hub = @{ Type = 'ValveHub'; Port = 'COM4'; Valves = @{ inlet = 1; outlet = 4 } }
            center = @{ Type = 'ControlCenter'; Port = 'COM3' }
            selector = @{ Type = 'Mvp'; Port = 'COM5'; Positions = @{ buffer = 3 } }
            pool = @{ Type = 'Ampv'; Port = 'COM6' }
            pump = @{ Type = 'Xavitech'; Port = 'COM7' }
            spare = @{ Type = 'ValveHub'; Port = 'COM8'; ReadOnly = $true }
        } }
        """,
        "rig.psd1"
    );

    [Fact]
    public void Every_problem_is_reported_with_its_row_and_column()
    {
        var plan = Plan(
            "5,hub,On,17\n,hbu,On,1\n,hub,Position,1\n,selector,Position,water\n"
                + ",pool,Mode,Waste\n2min,pump,Start,\n1min,pump,Stop,\n,spare,On,1\n,hub,On,4-Jan"
        );
        Assert.Equal(
            ["2 At", "2 Value", "3 Device", "4 Action", "5 Value", "6 Value", "8 At", "9 Device", "10 Value"],
            plan.Problems.Select(problem => $"{problem.Row} {problem.Column}")
        );
        Assert.False(plan.IsValid);
        Assert.Null(new ProtocolSummary(plan, new RunOptions()).ExpectedTime);
    }

    [Theory]
    [InlineData("1 4")]
    [InlineData("\"1,4\"")]
    [InlineData("\"4, 1\"")]
    [InlineData("Inlet OUTLET")]
    [InlineData("1-1 4")]
    public void Valves_may_be_listed_in_any_way(string valves) =>
        Assert.Equal(
            ["Valve 1", "Valve 4"],
            Assert.Single(Plan($",HUB,on,{valves}").Steps).Action.Moves[0].Change.Result.Select(part => part.Part)
        );

    [Fact]
    public void A_named_valve_that_fell_into_the_note_is_a_warning()
    {
        var problem = Assert.Single(
            Plan(",hub,On,inlet,outlet\n,hub,On,inlet,Inlet\n,hub,On,1,inlet\n,selector,Position,2,buffer").Problems
        );
        Assert.Equal((2, ProtocolSeverity.Warning), (problem.Row, problem.Severity));
    }

    [Fact]
    public void A_comma_in_a_duration_or_a_pressure_is_a_decimal_mark()
    {
        var plan = RunPlan.For(
            ProtocolSheet.Parse("At;Device;Action;Value\n;pool;Mode;Waste 1,5min\n;center;Pressure;12,5", "p.csv"),
            Rig
        );
        Assert.Equal(Plan(",pool,Mode,Waste 90s").PassTime, plan.Steps[0].Action.ExpectedTime);
        Assert.Equal("12.5 mbar", plan.Steps[1].Action.Moves[0].Change.Result.Single().State);
    }

    [Fact]
    public void The_run_time_adds_waits_and_moves()
    {
        Assert.Equal(
            TimeSpan.FromSeconds(125),
            Plan("0s,hub,On,1\n+30s,pump,Start,\n2min,pump,Stop,\n+5s,hub,Off,1").PassTime
        );
        Assert.Equal(
            TimeSpan.FromMinutes(9),
            Plan(",pool,Mode,Waste 10min").PassTime - Plan(",pool,Mode,Waste 1min").PassTime
        );
    }

    [Fact]
    public void A_row_that_a_move_will_make_late_is_a_warning()
    {
        var plan = Plan("0s,pool,Mode,Backwash\n5s,hub,On,1");
        var problem = Assert.Single(plan.Problems);
        Assert.Equal((3, ProtocolSeverity.Warning, true), (problem.Row, problem.Severity, plan.IsValid));
    }

    [Fact]
    public void Times_that_add_up_past_all_bounds_are_refused() =>
        Assert.Contains(
            "longer than 3650 days",
            Plan(string.Concat(Enumerable.Repeat("+80000h,hub,On,1\n", 4000))).Problems[0].Message
        );

    private static RunPlan Plan(string rows) =>
        RunPlan.For(ProtocolSheet.Parse("At,Device,Action,Value,Note\n" + rows, "p.csv"), Rig);
}
