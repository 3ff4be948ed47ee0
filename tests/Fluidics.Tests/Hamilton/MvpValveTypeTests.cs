using Fluidics.Hamilton;
using Fluidics.Rigs;
using Fluidics.Simulation;

namespace Fluidics.Tests.Hamilton;

/// <summary>
/// An eight-way valve on a unit whose switches say three ports: position 3 is at 90 degrees, not 240.
/// </summary>
public sealed class MvpValveTypeTests
{
    public static TheoryData<WireProtocol> Protocols { get; } = new(Enum.GetValues<WireProtocol>());

    [Theory]
    [InlineData(WireProtocol.Standard, false)]
    [InlineData(WireProtocol.Standard, true)]
    [InlineData(WireProtocol.Terminal, true)]
    [InlineData(WireProtocol.Can, false)]
    public void The_type_that_was_set_is_put_back_after_each_kind_of_restart(WireProtocol protocol, bool hasNoData)
    {
        using var rig = Configured(protocol);
        rig.Unit.HasNoDataAfterPowerUp = hasNoData;
        Action[] restarts =
        [
            rig.Bench.Simulator.PowerCycle,
            () => rig.Mvp.Restart(),
            () => rig.Mvp.Invoke("h30003R"),
            () =>
            {
                rig.Bench.Simulator.Unplug();
                rig.Bench.Simulator.PowerCycle();
                rig.Bench.Simulator.PlugIn();
            },
        ];
        Action[] moves =
        [
            () =>
            {
                rig.Mvp.Initialize();
                rig.Mvp.MoveTo(3);
            },
            () => rig.Mvp.Invoke("ZI3R"),
        ];
        foreach (var restart in restarts)
        {
            foreach (var move in moves)
            {
                restart();
                move();
                Assert.Equal(90, rig.Unit.Angle);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_unit_that_initializes_itself_after_a_restart_gets_its_type_back_with_a_warning(WireProtocol protocol)
    {
        using var rig = Configured(protocol);
        rig.Mvp.SaveProgram(0, "Z");
        rig.Mvp.SaveProgram(1, "I3");
        rig.Unit.AutoStart = true;
        var source = new WarningListener();
        Action[] moves =
        [
            () => ChangeRunner.Run(MvpMoveChange.Parse("3", Labels.None), rig.Mvp, source),
            () => ChangeRunner.Run(MvpCommandChange.Parse("I3R"), rig.Mvp, source),
            () => rig.Mvp.StartProgram(1),
        ];
        foreach (var move in moves)
        {
            rig.Bench.Simulator.PowerCycle();
            rig.Bench.Simulator.Advance(Ms(2000));
            move();
            Assert.Equal(90, rig.Unit.Angle);
        }

        moves[0]();
        Assert.Equal(2, source.Warnings.Count(warning => warning.Contains("EightWay")));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_buffer_is_not_run_under_the_wrong_type(WireProtocol protocol)
    {
        using var rig = Configured(protocol);
        rig.Bench.Simulator.PowerCycle();
        rig.Mvp.Invoke("ZI3");
        Assert.Contains("EightWay", Fails(FluidError.VerifyFailed, () => rig.Mvp.Invoke("R")).Message);
        Assert.Equal(0, rig.Unit.MoveCount);
    }

    [Fact]
    public void A_restart_between_a_string_and_its_repeat_does_not_lose_the_type()
    {
        using var rig = Configured(WireProtocol.Standard);
        rig.Bench.Inject(SimulatorFault.PowerCut, "ZI3R");
        rig.Mvp.Invoke("ZI3R");
        Assert.Equal(90, rig.Unit.Angle);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_type_in_a_command_string_is_wanted_from_then_on(WireProtocol protocol)
    {
        using var rig = Configured(protocol);
        rig.Mvp.Invoke("h21004I2R");
        rig.Bench.Simulator.PowerCycle();
        rig.Mvp.Initialize();
        rig.Mvp.MoveTo(3);
        Assert.Equal(180, rig.Unit.Angle);
    }

    [Fact]
    public void The_type_of_a_rig_is_wanted_and_the_exam_shows_that_the_unit_has_another()
    {
        using var rig = new MvpBench(reading: unit => unit.ValveType = MvpValveType.ThreeWayY);
        rig.Mvp.Adopt(MvpBench.Rig("EightWay").Devices[0]);
        Assert.Empty(rig.Sent);
        Assert.Equal(CheckResult.Warning, rig.Inspect("Valve type").Result);

        rig.Mvp.MoveTo(3);
        Assert.Equal(90, rig.Unit.Angle);
        Assert.Equal(CheckResult.Pass, rig.Inspect("Valve type").Result);
    }

    [Fact]
    public void A_broadcast_moves_each_unit_by_its_own_type()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1]);
        var (first, second) = (bench.Connect<Mvp>(), bench.Connect<Mvp>(options => options.Address = 1));
        second.Configure(MvpValveType.FourWay);
        bench.Simulator.PowerCycle();
        first.Broadcast(MvpBroadcast.Pair, "ZI3R");
        second.Wait();
        Assert.Equal(
            [90, 180],
            bench.Simulator.Devices.Cast<Simulation.Hamilton.SimulatedMvp>().Select(unit => unit.Angle)
        );
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void The_output_side_is_kept_through_a_restart(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        rig.Mvp.Initialize(MvpOutputSide.Left);
        rig.Bench.Simulator.PowerCycle();
        rig.Mvp.Initialize(side: null);
        rig.Mvp.MoveToLogical(MvpLogicalPosition.Output);
        Assert.Equal(1, rig.Unit.Position);
    }

    private static MvpBench Configured(WireProtocol protocol)
    {
        var rig = new MvpBench(protocol, unit => unit.ValveType = MvpValveType.ThreeWayY);
        rig.Mvp.Configure(MvpValveType.EightWay);
        return rig;
    }
}
