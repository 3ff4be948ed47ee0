using Fluidics.Hamilton;
using Fluidics.Lines;
using Fluidics.Simulation;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

public sealed class MvpCanTests
{
    [Fact]
    public void The_completion_of_a_very_short_string_does_not_overtake_its_acknowledgement()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Mvp.SaveProgram(1, "J1");
        var began = rig.Bench.Now;
        rig.Mvp.StartProgram(1);
        Assert.Equal("e1R", rig.Sent[^1]);
        Assert.InRange(rig.Bench.Now - began, TimeSpan.Zero, Ms(200));
    }

    [Theory]
    [InlineData(0, "t4820\r", "t08022020\r", "t10", "t50")]
    [InlineData(2, "t4920\r", "t08022222\r", "t11", "t51")]
    public void The_driver_follows_the_three_examples_of_section_4_4_1(
        int address,
        string bootRequest,
        string bootAnswer,
        string to,
        string from
    )
    {
        var port = new ScriptedPort()
            .ExpectText("V\r", "V1013\r")
            .ExpectText("C\r", "\a")
            .ExpectText("S3\r", "\r")
            .ExpectText("O\r", "\r")
            .ExpectText($"{to}623233\r", "z\r" + bootRequest)
            .ExpectText(bootAnswer, "z\r")
            .ExpectText($"{to}623233\r", $"z\r{from}6460005631\r")
            .ExpectText($"{to}6130\r", $"z\r{from}626300\r")
            .ExpectText($"{to}623239\r", $"z\r{from}626000\r")
            .Expect(
                Ascii($"{to}125A52\r"),
                new Burst(Ascii($"z\r{from}10\r")),
                new Burst(Ascii($"{from}126000\r"), Ms(900))
            );
        using var mvp = port.Connect<Mvp>(DeviceType.Mvp, options =>
            (options.Protocol, options.Address) = (WireProtocol.Can, address)
        );
        mvp.Initialize();

        port.AssertDone();
        Assert.Equal(("V1", 100_000), (mvp.Firmware, mvp.BaudRate));
        Assert.InRange(port.Clock.Now - port.Sent[^1].At, Ms(900), Ms(925));
    }

    [Fact]
    public void The_simulator_follows_them_too()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Protocol = WireProtocol.Can);
        Assert.Equal("\a\a\r\rt4820\r", bench.RawText("t10125A52\rC\rS3\rO\r"));
        Assert.Equal("z\rt4820\r", bench.RawText("t10125A52\r"));
        Assert.Equal("z\rt4820\r", bench.RawText("t08022222\r"));
        Assert.Equal("z\r", bench.RawText("t08022020\r"));
        Assert.Equal("z\rt5010\r", bench.RawText("t10125A52\r"));
        Assert.Equal("z\rt50624000\r", bench.RawText("t10623239\r"));
        bench.Simulator.Advance(Ms(1000));
        Assert.Equal("t50126000\rz\rt50626000\r", bench.RawText("t10623239\r"));
        Assert.Equal(1, bench.Unit<SimulatedMvp>().InitializationCount);

        // Common command 4 terminates, as T does.
        bench.RawText("t10164D3930303052\r");
        Assert.Equal("z\rt5020\rt50126000\r", bench.RawText("t102134\r"));
    }

    [Theory]
    [InlineData(true, false, false)]
    [InlineData(false, true, true)]
    public void Long_strings_go_both_ways_with_any_adapter_and_nothing_is_polled(
        bool acknowledges,
        bool stamps,
        bool endsWithType1
    )
    {
        using var rig = new MvpBench(WireProtocol.Can, unit =>
            (unit.Adapter!.Acknowledges, unit.Adapter.AddsTimeStamps, unit.EndsLongReportWithType1) = (
                acknowledges,
                stamps,
                endsWithType1
            )
        );
        rig.Mvp.Invoke("I2M1000I3M1000I4R");
        Assert.Equal(["t10623239", "t103849324D3130303049", "t1048334D313030304934", "t101152"], rig.Bench.SentText);

        rig.Bench.ForgetSent();
        rig.Mvp.MoveTo(8);
        Assert.Equal(["Q", "h26008R"], rig.Sent);
        Assert.InRange(rig.Bench.Now - rig.Unit.ArrivalTime, TimeSpan.Zero, Ms(25));
        Assert.Equal(
            ("MVP4 simulator 1.0.0", 8, 0),
            (rig.Mvp.Firmware, rig.Unit.Position, rig.Unit.Adapter!.EmptyLineCount)
        );
    }

    [Fact]
    public void A_completion_that_falls_into_a_long_report_spoils_neither()
    {
        using var rig = new MvpBench(WireProtocol.Can, unit => unit.EndsLongReportWithType1 = true);
        rig.Mvp.Invoke("M30000R", wait: MvpBench.NoWait);
        rig.Bench.Rewrite(_ => [new(Ascii("t50386000414243444546\rt50126A00\rt501447484900\r"))]);
        Assert.Equal("ABCDEFGHI", rig.Mvp.Invoke("&").Data);
        Assert.Equal("10", Fails(FluidError.DeviceFault, () => rig.Mvp.Wait()).DeviceCode);
    }

    [Fact]
    public void What_CAN_cannot_ask_stays_empty_or_is_not_supported()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        var status = rig.Mvp.GetStatus();
        Assert.Equal((false, true, false), (status.IsBusy, status.Input2, status.HasBufferedCommands));
        Assert.All(
            new object?[]
            {
                status.Position,
                status.Angle,
                status.Logical,
                status.IsInitialized,
                status.ValveType,
                status.Outputs,
                status.IsHFactorEnabled,
            },
            Assert.Null
        );
        Fails(FluidError.NotSupported, () => rig.Mvp.Invoke("?24000"));
        Fails(FluidError.NotSupported, () => rig.Mvp.Broadcast(MvpBroadcast.All, "ZR"));
        Fails(FluidError.NotSupported, () => rig.Mvp.SwitchOutputs([1], MvpState.On));
        Assert.Empty(rig.Changes);

        rig.Mvp.SetOutputs(5);
        rig.Mvp.Configure(MvpValveType.FourWay);
        Assert.Equal((5, MvpValveType.FourWay), (rig.Unit.Outputs, rig.Unit.ValveType));
        Assert.Equal("3", Fails(FluidError.DeviceRefused, () => rig.Mvp.MoveTo(5)).DeviceCode);
    }

    [Fact]
    public void A_move_is_not_reported_after_movement_was_turned_off()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Mvp.Configure(movement: MvpState.Off);
        Fails(FluidError.VerifyFailed, () => rig.Mvp.MoveTo(2));
        rig.Mvp.Invoke("h20001R");
        rig.Mvp.MoveTo(2);
        Assert.Equal(2, rig.Unit.Position);
    }

    [Fact]
    public void Units_move_together_and_each_completion_reaches_its_own()
    {
        using var bench = new Bench(DeviceType.Mvp, options =>
            (options.Protocol, options.BaudRate, options.Addresses) = (WireProtocol.Can, 125_000, [0, 9, 15])
        );
        Assert.Contains(
            "100000 bit/s",
            Fails(FluidError.NoReply, () => bench.Connect<Mvp>()).Message,
            StringComparison.Ordinal
        );
        var (first, last) = (
            bench.Connect<Mvp>(options => options.BaudRate = 125_000),
            bench.Connect<Mvp>(options => (options.Address, options.BaudRate) = (15, 125_000))
        );
        Fails(FluidError.InvalidArgument, () => bench.Connect<Mvp>(options => options.Address = 9));

        // Unit 9 asks to boot all the while.
        first.Initialize(wait: MvpBench.NoWait);
        last.Initialize();
        first.MoveTo(2, wait: MvpBench.NoWait);
        last.MoveTo(5);
        bench.ForgetSent();
        first.Wait();
        Assert.Empty(bench.Sent);
        Assert.Equal(
            (2, 5, 125_000),
            (bench.Unit<SimulatedMvp>().Position, bench.Unit<SimulatedMvp>(2).Position, first.BaudRate)
        );
    }

    [Fact]
    public void A_stall_and_a_power_cut_end_a_move_in_a_fault_and_the_unit_is_booted_again()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Bench.Inject(SimulatorFault.Stall, "t1017");
        Assert.Equal("10", Fails(FluidError.DeviceFault, () => rig.Mvp.MoveTo(5)).DeviceCode);
        rig.Mvp.Initialize();
        Assert.Contains(
            "restarted",
            Fails(FluidError.DeviceFault, () =>
                rig.Mvp.MoveTo(5, wait: MvpBench.After(Ms(50), rig.Bench.Simulator.PowerCycle))
            ).Message,
            StringComparison.Ordinal
        );

        rig.Bench.Simulator.PowerCycle();
        rig.Bench.Simulator.Advance(TimeSpan.FromHours(1));
        rig.Mvp.Initialize();
        Assert.Equal(3, rig.Unit.InitializationCount);
    }

    [Fact]
    public void An_action_is_never_resent_and_its_completion_settles_a_lost_acknowledgement()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Bench.Inject(SimulatorFault.LostReply, "t1017");
        rig.Mvp.MoveTo(3);
        rig.Bench.Inject(SimulatorFault.LostRequest, "t1017");
        Fails(FluidError.OutcomeUnknown, () => rig.Mvp.MoveTo(6));
        Assert.Equal(["h26003R", "h26006R"], rig.Changes);
        Assert.Equal((3, 1L), (rig.Unit.Position, rig.Unit.MoveCount));
    }

    [Fact]
    public void A_lost_completion_is_made_up_for_by_asking()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Mvp.MoveTo(3, wait: MvpBench.NoWait);
        rig.Bench.Simulator.Advance(Ms(500));
        rig.Bench.Simulator.Wire.Flush();
        rig.Mvp.Wait();
        Assert.Equal(["Q", "h26003R", "Q"], rig.Sent);
    }

    [Fact]
    public void A_string_with_a_lost_part_never_runs_and_its_fragment_joins_nothing()
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Bench.Inject(SimulatorFault.LostRequest, "t1048");
        Assert.Contains(
            "nothing ran",
            Fails(FluidError.NoReply, () => rig.Mvp.Invoke("I2I3I4I5M1000I6I7I8R")).Message,
            StringComparison.Ordinal
        );
        rig.Mvp.Invoke("J1R");
        Assert.Equal((0L, 1), (rig.Unit.MoveCount, rig.Unit.Outputs));
    }

    [Theory]
    [InlineData("t12G1FF\r", 1)]
    [InlineData("\a", 0)]
    [InlineData("t5063600\r", 1)]
    [InlineData("t50696000\r", 1)]
    [InlineData("t506", 1)]
    [InlineData("T1234567823031\rr5060\r", 0)]
    public void Bad_lines_are_skipped_and_counted_and_the_good_one_is_delivered(string before, int count)
    {
        using var rig = new MvpBench(WireProtocol.Can);
        rig.Bench.Rewrite(_ => [new(Ascii(before + "t50636000")), new(Ascii("30EA5F\r"), Ms(50))]);
        Assert.Equal("0", rig.Mvp.Invoke("?13").Data);
        Assert.Single(rig.Sent);
        Assert.EndsWith(
            $"skipped: {count}.",
            rig.Mvp.Inspections().Single(check => check.Name == "CAN adapter").Run(default).Detail,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("t4920\r", "unit 2 asks to boot")]
    [InlineData(
        "z\rt5010\rt50126A00\r",
        "adapter: ok; unit 0 acknowledges; unit 0 done, ready, error 10 (valve overload)"
    )]
    [InlineData("t50386000414243444546\rt506147\r", "unit 0 ready: ABCDEF...; unit 0 ...G")]
    public void The_trace_puts_frames_into_words(string lines, string words) =>
        Assert.Equal(words, DeviceFamily.Of(DeviceType.Mvp).Describe(TraceDirection.Received, Ascii(lines)));

    [Fact]
    public void An_adapter_that_refuses_the_bit_rate_is_not_opened()
    {
        var port = new ScriptedPort().ExpectText("V\r", "V1013\r").ExpectText("C\r", "\r").ExpectText("S4\r", "\a");
        var error = Fails(FluidError.DeviceRefused, () =>
            port.Connect<Mvp>(DeviceType.Mvp, options =>
                (options.Protocol, options.BaudRate) = (WireProtocol.Can, 125_000)
            )
        );
        Assert.Contains("S4", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("z\rt5066600056312E30\r")]
    [InlineData("t50386000414243444546\rt50480000000000000000\rt506100\r")]
    [InlineData("t50386000414243444546\rt4920\rt5048474849474849474800FF\rt50124142\r")]
    public void The_codec_survives_any_cut_and_any_noise(string reply)
    {
        static MvpCanRequest Firmware() =>
            new(MvpCanFrames.To(0, MvpFrameType.Report, "23"), Effect.Query, MvpQuery.Firmware);
        CodecProperties.CutsAnywhere(Firmware, Ascii(reply));
        CodecProperties.SurvivesNoise(Firmware, Ascii(reply), DeviceFamily.Of(DeviceType.Mvp).Describe);
    }
}
