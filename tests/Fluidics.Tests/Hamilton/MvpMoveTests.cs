using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

public sealed class MvpMoveTests
{
    [Fact]
    public void Connecting_and_reading_change_nothing()
    {
        using var bench = new Bench(DeviceType.Mvp);
        bench.RawText("/1ZI3\r");
        var unit = bench.Unit<SimulatedMvp>();
        var before = unit.Look(() => unit.Fingerprint);
        var mvp = bench.Connect<Mvp>(options => options.ReadOnly = true);
        var status = mvp.GetStatus();
        var checks = mvp.Inspections().ToDictionary(check => check.Name, check => check.Run(default));

        Assert.Equal(before, unit.Look(() => unit.Fingerprint));
        Assert.Equal(
            (false, true, null, MvpValveType.EightWay),
            (status.IsInitialized, status.HasBufferedCommands, status.Position, status.ValveType)
        );
        Assert.Equal(CheckResult.Pass, checks["Known answer"].Result);
        Assert.Equal("5A3C", checks["Firmware checksum"].Detail);
        Assert.Contains("with a leading FF", checks["Reply framing"].Detail, StringComparison.Ordinal);
        Assert.Equal(CheckResult.Warning, checks["Valve"].Result);
        Assert.False(mvp.GetSummary().IsHealthy);
        Fails(FluidError.ReadOnly, () => mvp.Invoke("T"));
        Fails(FluidError.ReadOnly, () => mvp.Invoke("R"));
    }

    [Theory]
    [InlineData(MvpOutputSide.Right, "ZR", 2)]
    [InlineData(MvpOutputSide.Left, "YR", 1)]
    [InlineData(null, "h20000R", 2)]
    public void Initializing_sets_the_output_side(MvpOutputSide? side, string command, int output)
    {
        using var rig = new MvpBench(initialize: false);
        rig.Mvp.Initialize(side);
        rig.Mvp.MoveToLogical(MvpLogicalPosition.Output);
        Assert.Equal([command, "h23002R"], rig.Changes);
        Assert.Equal(output, rig.Unit.Position);
    }

    [Theory]
    [InlineData(WireProtocol.Standard, false, false)]
    [InlineData(WireProtocol.Standard, true, true)]
    [InlineData(WireProtocol.Terminal, false, true)]
    [InlineData(WireProtocol.Terminal, true, false)]
    public void Every_kind_of_move_arrives_and_is_read_back(WireProtocol protocol, bool leadsWithFF, bool onlyQ)
    {
        using var rig = new MvpBench(protocol, unit =>
            (unit.SendsFFInStandard, unit.SendsFFInTerminal, unit.OnlyQTellsStatus) = (leadsWithFF, leadsWithFF, onlyQ)
        );
        foreach (var direction in Enum.GetValues<MvpDirection>())
        {
            rig.Mvp.MoveToAngle(351, direction);
            Assert.Equal((351, null), (rig.Unit.Angle, rig.Mvp.GetStatus().Position));
            rig.Mvp.MoveTo(6, direction);
            Assert.Equal(6, rig.Unit.Position);
        }

        foreach (var logical in Enum.GetValues<MvpLogicalPosition>().Skip(1))
        {
            rig.Mvp.MoveToLogical(logical);
            Assert.Equal(logical, rig.Mvp.GetStatus().Logical);
        }

        Assert.Equal(
            "h29351R h26006R h27351R h24006R h28351R h25006R h23001R h23002R h23003R h23004R h23005R h23006R",
            string.Join(' ', rig.Changes)
        );
        Assert.Equal((true, "Position 6"), (rig.Mvp.GetSummary().IsHealthy, rig.Mvp.GetSummary().Summary));
    }

    [Theory]
    [InlineData(MvpValveType.EightWay, 8, true)]
    [InlineData(MvpValveType.ThreeWayY, 3, true)]
    [InlineData(MvpValveType.ThreeWayDistribution, 3, true)]
    [InlineData(MvpValveType.FourWay, 4, true)]
    [InlineData(MvpValveType.FourWayT, 4, true)]
    [InlineData(MvpValveType.SixWay, 6, true)]
    [InlineData(MvpValveType.SixWay, 6, false)]
    public void A_move_returns_as_the_valve_arrives_with_one_poll(MvpValveType type, int ports, bool isWide)
    {
        using var rig = new MvpBench(reading: unit => (unit.ValveType, unit.SixWayPortsAre60Apart) = (type, isWide));
        rig.Mvp.MoveTo(2);
        rig.Mvp.MoveTo(1);
        rig.Bench.Simulator.Advance(Ms(100));

        // The simulator starts a move as the command starts out. So the wire carries it, its reply, a poll and the
        // read-back: 50 characters.
        var allowed = Ms(25) + Ms(50 * 10 / 9.6);
        foreach (
            var (position, direction) in from way in Enum.GetValues<MvpDirection>()
                                         from port in Enumerable.Range(1, ports)
                                         select (((port + 1) * 5 % ports) + 1, way)
        )
        {
            rig.Bench.ForgetSent();
            rig.Mvp.MoveTo(position, direction);
            Assert.InRange(rig.Bench.Now - rig.Unit.ArrivalTime, TimeSpan.Zero, allowed);
            Assert.Equal(["?25000", rig.Changes[0], "Q", "?24000"], rig.Sent);
        }

        Assert.Contains(
            isWide && ports == 6 ? "makes 60 a port" : "degrees",
            SpacingAfterMove(rig),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Polls_are_never_closer_than_100_ms()
    {
        using var rig = new MvpBench();
        var polls = new List<TimeSpan>();
        rig.Bench.Simulator.Wire.Observer = (frame, _) => polls.AddRange(frame[3] == 'Q' ? [rig.Bench.Now] : []);
        rig.Mvp.MoveToAngle(3);
        rig.Mvp.MoveToAngle(3);
        rig.Mvp.MoveToLogical(MvpLogicalPosition.Bypass);
        rig.Mvp.Invoke("I2M2000I1R");
        rig.Mvp.SetOutputs(1);
        rig.Mvp.Invoke("J2R");
        rig.Mvp.Initialize();

        Assert.True(polls.Count > 20);
        Assert.All(polls.Zip(polls.Skip(1)), pair =>
            Assert.True(pair.Second - pair.First >= Ms(100), $"{pair.First} and {pair.Second}")
        );
    }

    [Fact]
    public void Bad_input_is_refused_with_nothing_sent()
    {
        using var rig = new MvpBench();
        Action[] calls =
        [
            () => rig.Mvp.MoveTo(0),
            () => rig.Mvp.MoveTo(9),
            () => rig.Mvp.MoveTo(1, (MvpDirection)7),
            () => rig.Mvp.MoveToAngle(354),
            () => rig.Mvp.MoveToAngle(100),
            () => rig.Mvp.MoveToLogical(MvpLogicalPosition.None),
            () => rig.Mvp.SetOutputs(8),
            () => rig.Mvp.SwitchOutputs([4], MvpState.On),
            () => rig.Mvp.Configure((MvpValveType)5),
            () => rig.Mvp.SaveProgram(15, "I1"),
            () => rig.Mvp.SaveProgram(1, "4I1"),
            () => rig.Mvp.SaveProgram(1, "Q"),
            () => rig.Mvp.StartProgram(-1),
            () => rig.Mvp.Invoke("I9R"),
            () => rig.Mvp.Broadcast(MvpBroadcast.All, "Q"),
            () => rig.Mvp.Invoke("Q\r/2ZR", skipValidation: true),
            () => rig.Mvp.Invoke("I1:R", skipValidation: true),
            () => rig.Mvp.Invoke("I1\x03R", skipValidation: true),
            () => rig.Mvp.Invoke(new string('B', 2000), skipValidation: true),
            () => rig.Bench.Connect<Mvp>(options => options.SerialNumber = "1"),
        ];
        Assert.All(calls, call => Fails(FluidError.InvalidArgument, call));
        Assert.Empty(rig.Sent);
    }

    [Theory]
    [InlineData(MvpError.InitializationError, false)]
    [InlineData((MvpError)7, true)]
    public void A_move_before_initializing_is_refused_with_the_remedy(MvpError code, bool onlyQ)
    {
        using var rig = new MvpBench(
            reading: unit => (unit.UninitializedError, unit.OnlyQTellsStatus) = (code, onlyQ),
            initialize: false
        );
        var error = Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(3));
        Assert.Contains("Initialize-Mvp", error.Message, StringComparison.Ordinal);
        Assert.Equal(($"{(int)code}", 0L), (error.DeviceCode, rig.Unit.InitializationCount));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_port_that_the_valve_lacks_and_a_stall_are_seen_in_every_reading(bool onlyQ, bool clears)
    {
        using var rig = new MvpBench(reading: unit =>
            (unit.ValveType, unit.OnlyQTellsStatus, unit.ErrorClearsWhenRead) = (MvpValveType.FourWay, onlyQ, clears)
        );
        Assert.Equal("3", Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(5)).DeviceCode);
        rig.Bench.Inject(SimulatorFault.Stall, "h26");
        Assert.Equal("10", Fails(FluidError.DeviceFault, () => rig.Mvp.MoveTo(3)).DeviceCode);
        Fails(FluidError.DeviceFault, () => rig.Mvp.MoveTo(2));
        Assert.Equal(
            (true, false, 1L),
            (rig.Mvp.GetStatus().IsStalled, rig.Mvp.GetSummary().IsHealthy, rig.Unit.InitializationCount)
        );

        rig.Bench.Inject(SimulatorFault.Stall, "ZR");
        Assert.Equal("1", Fails(FluidError.DeviceFault, () => rig.Mvp.Initialize()).DeviceCode);
        Assert.True(rig.Mvp.GetStatus().HasInitializationError);
        rig.Mvp.Initialize();
        rig.Mvp.MoveTo(3);
        Assert.Equal(3, rig.Unit.Position);
    }

    [Fact]
    public void A_valve_that_stays_put_or_misses_is_not_reported_as_there()
    {
        using var rig = new MvpBench();
        rig.Mvp.Configure(movement: MvpState.Off);
        Assert.Contains(
            "-Movement On",
            Fails(FluidError.VerifyFailed, () => rig.Mvp.MoveTo(3)).Message,
            StringComparison.Ordinal
        );
        Fails(FluidError.VerifyFailed, () => rig.Mvp.Invoke("I3R"));
        rig.Mvp.MoveTo(3, wait: MvpBench.NoWait);
        Fails(FluidError.VerifyFailed, () => rig.Mvp.Wait());

        rig.Mvp.Configure(movement: MvpState.On);
        rig.Unit.MissesNextMove = true;
        Assert.Contains(
            "positioning error",
            Fails(FluidError.VerifyFailed, () => rig.Mvp.MoveTo(3)).Message,
            StringComparison.Ordinal
        );
        Assert.True(rig.Mvp.GetStatus().HasPositioningError);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_power_cut_during_a_move_or_a_string_is_an_error(bool hasNoData)
    {
        using var rig = new MvpBench(reading: unit => unit.HasNoDataAfterPowerUp = hasNoData);
        var expected = hasNoData ? FluidError.DeviceFault : FluidError.VerifyFailed;
        rig.Mvp.MoveTo(5);
        Assert.Contains(
            "Initialize-Mvp",
            Fails(expected, () =>
                rig.Mvp.MoveToAngle(0, wait: MvpBench.After(TimeSpan.Zero, rig.Bench.Simulator.PowerCycle))
            ).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(
            (hasNoData ? null : false, null, false),
            (rig.Mvp.GetStatus().IsInitialized, rig.Mvp.GetStatus().Position, rig.Mvp.GetSummary().IsHealthy)
        );

        rig.Mvp.Initialize();
        Fails(FluidError.VerifyFailed, () =>
            rig.Mvp.Invoke("M2000I3R", wait: MvpBench.After(Ms(500), rig.Bench.Simulator.PowerCycle))
        );
    }

    [Fact]
    public void A_move_that_is_not_waited_for_is_finished_before_the_next()
    {
        using var rig = new MvpBench(initialize: false);
        rig.Mvp.Initialize(wait: MvpBench.NoWait);
        rig.Mvp.MoveTo(5, wait: MvpBench.NoWait);
        Assert.True(rig.Mvp.GetStatus().IsBusy);
        rig.Mvp.MoveTo(2, wait: MvpBench.NoWait);
        rig.Mvp.Wait();
        Assert.Equal((2, 2L), (rig.Unit.Position, rig.Unit.MoveCount));
    }

    [Fact]
    public void A_timeout_bounds_the_wait_and_a_running_string_refuses_a_move()
    {
        using var rig = new MvpBench();
        Fails(FluidError.MoveTimeout, () => rig.Mvp.Invoke("M30000R", wait: new WaitOptions { Timeout = Ms(300) }));
        Assert.Equal("15", Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(2)).DeviceCode);
        Assert.Equal(0, rig.Unit.MoveCount);
    }

    [Fact]
    public void Sixteen_units_share_a_line()
    {
        using var bench = new Bench(DeviceType.Mvp, options =>
            (options.Addresses, options.BaudRate) = ([.. Enumerable.Range(0, 16)], 38400)
        );
        var all = Enumerable
            .Range(0, 16)
            .Select(address => bench.Connect<Mvp>(options => (options.Address, options.BaudRate) = (address, 38400)))
            .ToList();
        all[3].Broadcast(MvpBroadcast.All, "ZR");
        all.ForEach(mvp => mvp.MoveTo((mvp.Address!.Value % 8) + 1, wait: MvpBench.NoWait));
        all.ForEach(mvp => mvp.Wait());
        Assert.Equal(
            "1234567812345678",
            string.Concat(bench.Simulator.Devices.Cast<SimulatedMvp>().Select(unit => unit.Position))
        );

        all[3].Broadcast(MvpBroadcast.Pair, "J1R");
        all[14].Broadcast(MvpBroadcast.Quad, "J2R");
        Assert.Equal("0011000000002222", string.Concat(all.Select(mvp => mvp.GetStatus().Outputs)));
    }

    [Fact]
    public void Protocol_actions_take_names_and_refuse_what_never_ends()
    {
        using var rig = new MvpBench(initialize: false);
        var family = DeviceFamily.Of(DeviceType.Mvp);
        var labels = rig.Mvp.Labels = new Labels([new("Buffer", 3)]);
        family.ParseAction("initialize", "", labels).Run(rig.Mvp, default);
        family.ParseAction("Position", "buffer", labels).Run(rig.Mvp, default);
        Assert.Equal((3, "Buffer"), (rig.Unit.Position, rig.Mvp.GetStatus().Label));

        var command = family.ParseAction("Command", "M1000I3R", labels);
        Assert.Equal((Ms(1187.5), null), (command.ExpectedTime, command.Danger));
        Assert.NotNull(family.ParseAction("Command", "s1I1R", labels).Danger);
        foreach (
            var (action, value) in new[]
            {
                ("Position", "9"),
                ("Position", "Wash"),
                ("Command", ""),
                ("Command", "I9R"),
                ("Command", "gI1I2GR"),
                ("Initialize", "Up"),
            }
        )
        {
            Fails(FluidError.InvalidArgument, () => family.ParseAction(action, value, labels));
        }
    }

    private static string SpacingAfterMove(MvpBench rig)
    {
        rig.Mvp.MoveTo(3);
        return rig.Mvp.Inspections().Single(check => check.Name == "Port spacing").Run(default).Detail;
    }
}
