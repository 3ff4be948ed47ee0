using Fluidics.Hamilton;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

/// <summary>Units and adapters as benches have them, and other products on the same line.</summary>
public sealed class MvpVariantTests
{
    public static TheoryData<WireProtocol> Protocols { get; } = new(Enum.GetValues<WireProtocol>());

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_syringe_pump_is_the_wrong_device_on_connecting_and_after_a_replug(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol, initialize: false);
        rig.Bench.Simulator.Unplug();
        rig.Unit.IsSyringePump = true;
        rig.Bench.Simulator.PlugIn();
        Fails(FluidError.WrongDevice, () => rig.Mvp.Initialize());
        Assert.Contains("PSD", Fails(FluidError.WrongDevice, () => rig.Bench.Connect<Mvp>()).Message);
        Assert.Equal(3000, rig.Unit.SyringePosition);
    }

    [Fact]
    public void A_syringe_pump_that_takes_the_place_of_a_unit_on_an_open_line_is_not_initialized()
    {
        using var rig = new MvpBench(initialize: false);
        rig.Unit.IsSyringePump = true;
        Fails(FluidError.WrongDevice, () => rig.Mvp.Initialize());
        Fails(FluidError.WrongDevice, () => rig.Mvp.Invoke("ZR"));
        Assert.Equal(3000, rig.Unit.SyringePosition);
    }

    [Fact]
    public void A_syringe_at_zero_is_a_syringe_too()
    {
        var port = new ScriptedPort().ExpectText("/1&\r", "/0`DV01.32\x03\r\n").ExpectText("/1?\r", "/0`0\x03\r\n");
        Fails(FluidError.WrongDevice, () =>
            port.Connect<Mvp>(DeviceType.Mvp, options => options.Protocol = WireProtocol.Terminal)
        );
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void The_error_that_the_test_for_a_syringe_leaves_behind_is_not_held_against_the_unit(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol, unit => unit.KeepsQueryError = true);
        Assert.True(rig.Bench.Connect<Mvp>().GetSummary().IsHealthy);
        rig.Mvp.Wait();
        rig.Unit.ValveType = MvpValveType.FourWay;
        Assert.Equal("3", Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(5)).DeviceCode);
        Assert.Equal(MvpError.InvalidOperand, rig.Bench.Connect<Mvp>().GetStatus().Error);
    }

    [Fact]
    public void Silence_on_connecting_names_the_older_MVP()
    {
        using var bench = new Bench(DeviceType.Mvp);
        bench.Unit<SimulatedMvp>().IsOlderMvp = true;
        Assert.Contains("RNO+", Fails(FluidError.NoReply, () => bench.Connect<Mvp>()).Message);
    }

    [Theory]
    [InlineData("ZR")]
    [InlineData("I5R")]
    [InlineData("h26005R")]
    [InlineData("J3R")]
    [InlineData("M2000R")]
    [InlineData("I5")]
    [InlineData("h30003R")]
    public void A_broadcast_that_a_connected_unit_did_not_hear_is_an_error(string command)
    {
        foreach (var (deaf, wait) in new[] { (0, null), (1, null), (0, MvpBench.NoWait), (1, MvpBench.NoWait) })
        {
            using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1]);
            var units = Enumerable
                .Range(0, 2)
                .Select(unit => bench.Connect<Mvp>(options => (options.Address, options.Name) = (unit, $"v{unit}")))
                .ToList();
            units.ForEach(unit => unit.Initialize());
            bench.Unit<SimulatedMvp>(deaf).MissesBroadcasts = true;

            var error = Fails(FluidError.VerifyFailed, () =>
                units[0].Broadcast(MvpBroadcast.Pair, command, wait: wait)
            );
            Assert.Equal($"v{deaf}", error.Device);
            Assert.Contains("broadcast", error.Message);
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_string_that_is_not_waited_for_is_busy_although_it_is_acknowledged_as_ready(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol, unit => unit.OnlyQTellsStatus = true);
        Assert.True(rig.Mvp.Invoke("I5R", wait: MvpBench.NoWait).IsBusy);
        rig.Mvp.Wait();
        rig.Mvp.Invoke("H1M1000R", wait: MvpBench.NoWait);
        Assert.True(rig.Mvp.Invoke("R", wait: MvpBench.NoWait).IsBusy);
    }

    [Fact]
    public void A_refusal_that_only_Q_shows_is_an_error_without_waiting_too()
    {
        using var rig = new MvpBench(reading: unit => unit.OnlyQTellsStatus = true, initialize: false);
        Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(5, wait: MvpBench.NoWait));
    }

    [Theory]
    [InlineData(WireProtocol.Standard, false)]
    [InlineData(WireProtocol.Terminal, true)]
    [InlineData(WireProtocol.Can, false)]
    public void An_old_error_does_not_fail_the_next_change_and_a_new_one_does(WireProtocol protocol, bool onlyQ)
    {
        using var rig = new MvpBench(protocol, unit =>
            (unit.ShowsOldErrorWhileBusy, unit.OnlyQTellsStatus, unit.ValveType) = (true, onlyQ, MvpValveType.FourWay)
        );
        foreach (var initialize in new Action[] { () => rig.Mvp.Initialize(), () => rig.Mvp.Invoke("ZR") })
        {
            rig.Bench.Simulator.Wire.Stall();
            Fails(FluidError.DeviceFault, () => rig.Mvp.MoveTo(3));
            initialize();
            Assert.True(rig.Unit.IsInitialized);
        }

        Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(5));
        rig.Mvp.Invoke("M500I2R");
        Assert.Equal(2, rig.Unit.Position);
        for (var i = 0; i < 2; i++)
        {
            rig.Bench.Simulator.Wire.Stall();
            Fails(FluidError.DeviceFault, () => rig.Mvp.Initialize());
        }
    }

    [Fact]
    public void A_stall_that_stays_in_the_status_byte_is_judged_by_the_valve()
    {
        var port = new ScriptedPort()
            .ExpectText("/1&\r", "/0jV1\x03\r\n")
            .ExpectText("/1?\r", "/0c\x03\r\n")
            .ExpectText("/1?20000\r", "/0j4\x03\r\n")
            .ExpectText("/1?\r", "/0c\x03\r\n")
            .ExpectText("/1Q\r", "/0j\x03\r\n")
            .ExpectText("/1ZR\r", "/0j\x03\r\n")
            .ExpectText("/1Q\r", "/0J\x03\r\n")
            .ExpectText("/1Q\r", "/0j\x03\r\n")
            .ExpectText("/1?20000\r", "/0j0\x03\r\n")
            .ExpectText("/1?20000\r", "/0j0\x03\r\n");
        using var mvp = port.Connect<Mvp>(DeviceType.Mvp, options => options.Protocol = WireProtocol.Terminal);
        mvp.Initialize();
        port.AssertDone();
    }

    [Theory]
    [InlineData(WireProtocol.Can, true)]
    [InlineData(WireProtocol.Standard, true)]
    [InlineData(WireProtocol.Terminal, false)]
    public void A_reset_inside_a_string_is_judged_by_its_result(WireProtocol protocol, bool answers)
    {
        using var rig = new MvpBench(protocol, unit => unit.AnswersReset = answers);
        foreach (var command in new[] { "J1h30003R", "I3M200h30003R" })
        {
            Assert.False(rig.Mvp.Invoke(command).IsBusy);
            Assert.False(rig.Unit.IsInitialized);
            rig.Mvp.Initialize();
        }

        // The reset takes the rest of the string with it.
        Assert.Contains("reset", Fails(FluidError.VerifyFailed, () => rig.Mvp.Invoke("M100h30003ZR")).Message);
        Assert.Equal(3, rig.Unit.ResetCount);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_power_cut_in_a_string_that_turns_nothing_is_an_error(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        foreach (var command in new[] { "M2000R", "J1M2000J2R" })
        {
            var wait = MvpBench.After(Ms(500), rig.Bench.Simulator.PowerCycle);
            Assert.Throws<FluidException>(() => rig.Mvp.Invoke(command, wait: wait));
        }
    }

    [Theory]
    [InlineData(true, 1500, false)]
    [InlineData(false, 1500, false)]
    [InlineData(true, 0, true)]
    [InlineData(false, 0, true)]
    public void An_adapter_that_is_deaf_at_first_or_holds_half_a_line_is_set_up_and_sends_nothing_stray(
        bool acknowledges,
        int bootTime,
        bool hasHalfLine
    )
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Protocol = WireProtocol.Can);
        var unit = bench.Unit<SimulatedMvp>();
        bench.RawText("S3\rO\rt08022020\rC\r");
        (unit.Adapter!.Acknowledges, unit.AdapterBootTime, unit.AdapterHasHalfLine) = (
            acknowledges,
            Ms(bootTime),
            hasHalfLine
        );

        var mvp = bench.Connect<Mvp>();
        Assert.Equal((0L, 0), (unit.RunCount, unit.Adapter.EmptyLineCount));
        var detail = mvp.Inspections().Single(check => check.Name == "CAN adapter").Run(default).Detail;
        Assert.Equal(bootTime > 0, detail.Contains("deaf"));
        Assert.Equal(hasHalfLine && acknowledges, detail.Contains("half a line"));

        mvp.Initialize();
        bench.Simulator.Unplug();
        bench.Simulator.PlugIn();
        mvp.MoveTo(4);
        Assert.Equal(4, unit.Position);
    }

    [Fact]
    public void An_adapter_that_has_left_the_bus_with_its_port_open_is_set_up_again()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Unit.AdapterBootTime = Ms(300);
        rig.Bench.Simulator.Advance(Ms(1000));
        rig.Mvp.MoveTo(4);
        Assert.Equal((4, 1L), (rig.Unit.Position, rig.Unit.MoveCount));
    }

    [Theory]
    [InlineData(WireProtocol.Standard, 4, new[] { "Q", "?24000" })]
    [InlineData(WireProtocol.Can, null, new[] { "Q" })]
    public void A_brief_status_takes_two_exchanges(WireProtocol protocol, int? position, string[] queries)
    {
        using var rig = new MvpBench(protocol);
        rig.Mvp.MoveTo(4);
        rig.Bench.ForgetSent();
        var status = rig.Mvp.GetBriefStatus();
        Assert.Equal(
            (false, MvpError.None, position, null),
            (status.IsBusy, status.Error, status.Position, status.Angle)
        );
        Assert.Equal(queries, rig.Sent);
    }
}
