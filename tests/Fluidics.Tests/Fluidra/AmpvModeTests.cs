using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;
using Fluidics.Simulation.Fluidra;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

public sealed class AmpvModeTests
{
    private static readonly AmpvMode[] Ports =
    [
        AmpvMode.Backwash,
        AmpvMode.Rinse,
        AmpvMode.Closed,
        AmpvMode.Circulation,
    ];

    [Theory]
    [MemberData(nameof(Readings), MemberType = typeof(AmpvBench))]
    public void Every_mode_is_reached_from_every_other_and_a_wash_is_waited_out(int reading)
    {
        using var bench = new AmpvBench(reading);
        foreach (var from in Ports.Append(AmpvMode.Filtration))
        {
            foreach (var to in Ports.Append(AmpvMode.Filtration))
            {
                bench.Valve.SetMode(from);
                var (runs, start) = (bench.Unit.RunCount(to), bench.Line.Now);
                bench.Valve.SetMode(to);
                var isWash = to is AmpvMode.Backwash or AmpvMode.Rinse;
                Assert.Equal(isWash ? AmpvMode.Filtration : to, bench.Unit.Mode);
                Assert.True(
                    to == AmpvMode.Filtration || bench.Unit.RunCount(to) - runs == (isWash || from != to ? 1 : 0)
                );
                Assert.InRange(
                    bench.Line.Now - start,
                    Seconds(
                        to == AmpvMode.Backwash ? 53
                        : to == AmpvMode.Rinse ? 19
                        : 0
                    ),
                    Seconds(isWash ? 60 : 11)
                );
            }
        }

        Assert.All(bench.Writes, frame => Assert.StartsWith("0B 0F 02 1", frame, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Readings), MemberType = typeof(AmpvBench))]
    public void A_request_runs_once_whichever_request_or_reply_is_lost(int reading)
    {
        foreach (
            var (mode, fault, number) in from mode in Ports
                                         from fault in new[] { SimulatorFault.LostReply, SimulatorFault.LostRequest }
                                         from number in Enumerable.Range(1, 8)
                                         select (mode, fault, number)
        )
        {
            using var bench = new AmpvBench(reading);
            bench.Valve.Configure(new() { BackwashTime = Seconds(1), RinseTime = Seconds(1) });
            bench.Strike(fault, number);
            bench.Valve.SetMode(mode);
            bench.Pass(100);
            Assert.Equal((1, 1), (bench.Unit.RunCount(mode), bench.Line.Simulator.FaultCount));
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(60)]
    public void A_lost_reply_is_settled_by_the_request_register_the_mode_or_the_counter(double timeout)
    {
        using var bench = new AmpvBench();
        var valve = bench.Line.Connect<Ampv>(options => options.Timeout = Seconds(timeout));
        bench.Line.Inject(SimulatorFault.LostReply, "0F 02 11");
        valve.SetMode(AmpvMode.Backwash);
        Assert.Equal(["0B 0F 02 11 00 01 01 01 92 C9"], bench.Writes);
        Assert.Equal((1, AmpvMode.Filtration), (bench.Unit.RunCount(AmpvMode.Backwash), bench.Unit.Mode));
    }

    [Fact]
    public void A_valve_that_cannot_be_asked_is_not_sent_the_request_again()
    {
        using var bench = new AmpvBench();
        bench.Strike(SimulatorFault.LostReply, 4, count: 100);
        Fails(FluidError.OutcomeUnknown, () => bench.Valve.SetMode(AmpvMode.Backwash));
        Assert.Equal(["0B 0F 02 11 00 01 01 01 92 C9"], bench.Writes);
    }

    [Fact]
    public void A_wash_that_a_power_cut_may_have_ended_is_not_run_again()
    {
        using var bench = new AmpvBench();
        var valve = bench.Line.Connect<Ampv>(options => options.Timeout = Seconds(2));
        bench.Line.Inject(SimulatorFault.LostReply, "0F 02 11");
        bench.Line.Simulator.Inject(
            new FaultRule(SimulatorFault.PowerCut)
            {
                Match = "03 00 21",
                Skip = 1,
                Count = 1,
            }
        );
        Fails(FluidError.OutcomeUnknown, () => valve.SetMode(AmpvMode.Backwash));
        bench.Pass(100);
        Assert.Equal(1, bench.Unit.RunCount(AmpvMode.Backwash));
    }

    [Fact]
    public void A_valve_that_has_been_to_Closed_is_never_called_four_port()
    {
        using var bench = new AmpvBench();
        bench.Valve.SetMode(AmpvMode.Closed);
        bench.Valve.SetMode(AmpvMode.Filtration);
        bench.Strike(SimulatorFault.PowerCut, 5);
        Assert.Contains(
            "power cut",
            Fails(FluidError.VerifyFailed, () => bench.Valve.SetMode(AmpvMode.Circulation)).Message
        );
    }

    [Fact]
    public void A_protocol_row_is_refused_in_advance_for_a_valve_that_cannot_move()
    {
        using var bench = new AmpvBench();
        void Check() =>
            DeviceFamily
                .Of(DeviceType.Ampv)
                .ParseAction("Mode", "Backwash", Labels.None)
                .Check(bench.Valve, CancellationToken.None);
        Check();
        Assert.Empty(bench.Writes);
        bench.Valve.SetPump(AmpvPumpState.On);
        Fails(FluidError.InvalidArgument, Check);
        bench.Unit.RaiseAlarm(AmpvAlarms.RatchetSwitch);
        Fails(FluidError.DeviceFault, Check);
    }

    [Fact]
    public void A_request_that_never_arrives_is_reported_as_such()
    {
        using var bench = new AmpvBench();
        bench.Line.Inject(SimulatorFault.LostRequest, "0F 02 11", count: 100);
        Assert.Contains(
            "Nothing moved",
            Fails(FluidError.NoReply, () => bench.Valve.SetMode(AmpvMode.Backwash)).Message
        );
    }

    [Theory]
    [InlineData(8, null)]
    [InlineData(1000, FluidError.NoReply)]
    public void A_wait_outlasts_a_short_silence_but_not_a_long_one(int lost, FluidError? expected)
    {
        using var bench = new AmpvBench();
        bench.Strike(SimulatorFault.LostReply, 20, lost);
        Assert.Equal(
            expected,
            (Record.Exception(() => bench.Valve.SetMode(AmpvMode.Backwash)) as FluidException)?.Error
        );
        Assert.Equal(1, bench.Unit.RunCount(AmpvMode.Backwash));
    }

    [Theory]
    [InlineData(AmpvMissingPort.Keep, null)]
    [InlineData(AmpvMissingPort.Drop, null)]
    [InlineData(AmpvMissingPort.Refuse, "2")]
    public void The_four_port_model_is_named_and_still_washes(AmpvMissingPort answer, string? code)
    {
        using var bench = new AmpvBench();
        (bench.Unit.IsFourPort, bench.Unit.MissingPort) = (true, answer);
        foreach (var mode in new[] { AmpvMode.Closed, AmpvMode.Circulation })
        {
            var error = Fails(FluidError.NotSupported, () => bench.Valve.SetMode(mode));
            Assert.Contains("four-port", error.Message);
            Assert.Equal((code, 0), (error.DeviceCode, bench.Unit.Holding(0x21)));
        }

        bench.Valve.SetMode(AmpvMode.Backwash);
        Assert.Equal(1, bench.Unit.RunCount(AmpvMode.Backwash));
    }

    [Fact]
    public void A_request_that_was_never_met_does_not_block_the_next()
    {
        using var bench = new AmpvBench();
        bench.Unit.IsFourPort = true;
        bench.Valve.SetMode(AmpvMode.Closed, NoWait);
        bench.Valve.SetMode(AmpvMode.Rinse);
        Assert.Equal((1, 0), (bench.Unit.RunCount(AmpvMode.Rinse), bench.Unit.Holding(0x21)));
    }

    [Fact]
    public void A_stall_is_a_fault_that_lasts_until_a_power_cycle()
    {
        using var bench = new AmpvBench();
        bench.Line.Inject(SimulatorFault.Stall);
        var error = Fails(FluidError.DeviceFault, () => bench.Valve.SetMode(AmpvMode.Backwash));
        Assert.Equal("0x1010", error.DeviceCode);
        Assert.Contains("powered off and on", error.Message);

        bench.Valve.Stop();
        bench.Line.ForgetSent();
        Fails(FluidError.DeviceFault, () => bench.Valve.SetMode(AmpvMode.Closed));
        Assert.Empty(bench.Writes);
        Assert.False(bench.Valve.GetSummary().IsHealthy);
        Fails(FluidError.NotSupported, () => bench.Valve.Restart());

        bench.Line.Simulator.PowerCycle();
        bench.Valve.SetMode(AmpvMode.Closed);
        Assert.True(
            bench.Valve.GetCounters() is { MotorOverloadErrors: 1, BackwashSwitchErrors: 1, Closes: 1, Backwashes: 0 }
        );
    }

    [Theory]
    [InlineData(25)]
    [InlineData(60)]
    public void A_wash_that_a_power_cut_ends_is_not_reported_done(int request)
    {
        using var bench = new AmpvBench();
        bench.Strike(SimulatorFault.PowerCut, request);
        Fails(FluidError.VerifyFailed, () => bench.Valve.SetMode(AmpvMode.Backwash));
        Assert.Equal(1, bench.Unit.RunCount(AmpvMode.Backwash));
    }

    [Theory]
    [MemberData(nameof(Readings), MemberType = typeof(AmpvBench))]
    public void A_wash_under_way_is_left_to_finish_before_the_next_mode(int reading)
    {
        using var bench = new AmpvBench(reading);
        bench.Valve.SetMode(AmpvMode.Backwash, NoWait);
        Assert.InRange(bench.Line.Now, TimeSpan.Zero, Seconds(1));
        bench.Valve.SetMode(AmpvMode.Closed);
        Assert.True(bench.Valve.GetCounters() is { Backwashes: 1, Rinses: 1, Closes: 1 });
    }

    [Theory]
    [MemberData(nameof(Readings), MemberType = typeof(AmpvBench))]
    public void A_stop_ends_in_Filtration_from_any_point_of_a_move(int reading)
    {
        foreach (
            var (mode, after, wait) in from mode in Ports
                                       from after in new[] { 0, 2, 6 }
                                       from wait in new[] { null, NoWait }
                                       select (mode, after, wait)
        )
        {
            using var bench = new AmpvBench(reading);
            bench.Valve.SetMode(mode, NoWait);
            bench.Pass(after);
            bench.Valve.Stop(wait);
            bench.Pass(wait is null ? 0 : 60);
            Assert.Equal(AmpvMode.Filtration, bench.Unit.Mode);

            bench.Line.ForgetSent();
            bench.Pass(8);
            Assert.Equal((AmpvMode.Filtration, 0), (bench.Unit.Mode, bench.Line.Sent.Length));
        }
    }

    [Fact]
    public void A_time_set_on_the_panel_may_be_as_long_as_640_seconds()
    {
        using var bench = new AmpvBench();
        bench.Valve.SetMode(AmpvMode.Backwash, NoWait);
        bench.Line.Rewrite(_ => [new(AmpvScript.Frame("0B 04 02 04 80"))], "04 00 00 00 01", count: 100_000);
        Fails(FluidError.MoveTimeout, () => bench.Valve.SetMode(AmpvMode.Closed));
        Assert.InRange(bench.Line.Now, Seconds(640), Seconds(770));
    }

    [Fact]
    public void A_timeout_bounds_the_wait_and_the_wash_goes_on()
    {
        using var bench = new AmpvBench();
        var seen = new List<WaitProgress>();
        Fails(FluidError.MoveTimeout, () =>
            bench.Valve.SetMode(AmpvMode.Backwash, new() { Timeout = Seconds(8), Progress = seen.Add })
        );
        Assert.InRange(bench.Line.Now, Seconds(8), Seconds(9));
        Assert.Equal(
            (AmpvMode.Backwash, "Backwash, waiting for the end of the Backwash", Seconds(55)),
            (bench.Unit.Mode, seen[^1].Status, seen[^1].Expected)
        );
    }

    [Fact]
    public void In_manual_mode_the_valve_never_turns_against_the_pump()
    {
        using var bench = new AmpvBench();
        bench.Valve.SetPump(AmpvPumpState.Off);
        Assert.Equal((true, false), (bench.Unit.IsManual, bench.Unit.IsPumpOn));
        bench.Valve.SetMode(AmpvMode.Closed);
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetPump(AmpvPumpState.On));
        bench.Valve.SetMode(AmpvMode.Circulation, NoWait);
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetPump(AmpvPumpState.On));
        bench.Pass(6);
        bench.Valve.SetPump(AmpvPumpState.On);
        Assert.True(bench.Valve.GetPump() is { IsManual: true, IsPumpOn: true });

        bench.Line.ForgetSent();
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetMode(AmpvMode.Filtration));
        Assert.Empty(bench.Writes);
        bench.Valve.Stop();
        Assert.Equal(
            (AmpvMode.Filtration, false, 0),
            (bench.Unit.Mode, bench.Unit.IsPumpOn, bench.Unit.MovesUnderPressure)
        );

        bench.Valve.SetPump(AmpvPumpState.Automatic);
        Assert.Equal((false, true), (bench.Unit.IsManual, bench.Unit.IsPumpOn));
    }

    [Theory]
    [InlineData(SimulatorFault.LostRequest, 1)]
    [InlineData(SimulatorFault.LostRequest, 2)]
    [InlineData(SimulatorFault.LostReply, 2)]
    public void A_stop_turns_a_manual_pump_off_first_though_a_frame_is_lost(SimulatorFault fault, int number)
    {
        using var bench = new AmpvBench();
        bench.Valve.SetMode(AmpvMode.Circulation);
        bench.Valve.SetPump(AmpvPumpState.On);
        bench.Strike(fault, number);
        bench.Valve.Stop();
        Assert.Equal(
            (AmpvMode.Filtration, false, 0),
            (bench.Unit.Mode, bench.Unit.IsPumpOn, bench.Unit.MovesUnderPressure)
        );
    }

    [Fact]
    public void A_relay_bit_left_set_does_not_start_the_pump_with_manual_mode()
    {
        using var bench = new AmpvBench();
        bench.Valve.SetMode(AmpvMode.Closed);
        bench.Valve.WriteRegisters(ModbusTable.Coil, 0x21A, [1]);
        bench.OnRequest(_ => Assert.False(bench.Unit.IsPumpOn));
        bench.Valve.SetPump(AmpvPumpState.Off);
        Assert.True(bench.Unit.IsManual);
    }

    [Theory]
    [InlineData("Waste", "duration")]
    [InlineData("Waste 30", "no unit")]
    [InlineData("Waste 0s", "out of range")]
    [InlineData("Backwash 30s", "Only Waste")]
    [InlineData("InTransit", "no mode to ask for")]
    [InlineData("2", "not known")]
    [InlineData("", "not known")]
    public void A_protocol_row_that_is_in_doubt_is_refused(string value, string cause) =>
        Assert.Contains(
            cause,
            Fails(FluidError.InvalidArgument, () =>
                DeviceFamily.Of(DeviceType.Ampv).ParseAction("Mode", value, Labels.None)
            ).Message
        );

    [Theory]
    [InlineData("waste  30 s", AmpvMode.Waste, AmpvMode.Filtration)]
    [InlineData("Backwash", AmpvMode.Backwash, AmpvMode.Filtration)]
    [InlineData("closed", AmpvMode.Closed, AmpvMode.Closed)]
    public void A_protocol_row_runs_in_about_its_expected_time(string value, AmpvMode mode, AmpvMode end)
    {
        using var bench = new AmpvBench();
        var action = DeviceFamily.Of(DeviceType.Ampv).ParseAction("mode", value, Labels.None);
        action.Apply(bench.Valve, new ChangeSource(CancellationToken.None));
        Assert.Equal(
            (1, end, end.ToString(), mode == AmpvMode.Waste),
            (bench.Unit.RunCount(mode), bench.Unit.Mode, action.Result.Single().State, action.Danger is not null)
        );
        Assert.InRange(bench.Line.Now - action.ExpectedTime, Seconds(-2), Seconds(2));
    }
}
