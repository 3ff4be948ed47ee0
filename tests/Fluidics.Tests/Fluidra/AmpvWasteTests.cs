using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;
using static Fluidics.Tests.Fluidra.AmpvBench;

namespace Fluidics.Tests.Fluidra;

public sealed class AmpvWasteTests
{
    /// <summary>The readings that bear on Waste.</summary>
    public static TheoryData<int> WasteReadings => [0, 1, 4, 5];

    [Fact]
    public void The_watchdog_is_armed_before_Waste_and_put_back_after_Filtration()
    {
        using var bench = new AmpvBench();
        bench.Valve.Configure(new() { WatchdogTime = Seconds(900), WatchdogAction = AmpvWatchdogAction.Reset });
        bench.Line.ForgetSent();
        bench.OnRequest(_ => Assert.True(bench.Unit.Mode == AmpvMode.Filtration || bench.Watchdog == (60, 1)));
        bench.Valve.Waste(AmpvWaste.For(Seconds(200)));

        string Frame(string body) => ByteString.Hex(AmpvScript.Frame(body));
        Assert.Equal(
            [
                Frame("0B 10 00 10 00 02 04 003C 0001"),
                AskWaste,
                ConfirmWaste,
                AskFiltration,
                Frame("0B 10 00 10 00 02 04 0384 0100"),
            ],
            bench.Writes
        );
        Assert.Equal((AmpvMode.Filtration, 0), (bench.Unit.Mode, bench.Unit.WatchdogCount));
        Assert.InRange(bench.Unit.TimeInWaste, Seconds(200), Seconds(201.5));
    }

    [Fact]
    public void Waste_is_not_asked_for_unless_the_watchdog_reads_back()
    {
        using var bench = new AmpvBench();
        bench.Line.Rewrite(_ => [new(AmpvScript.Frame("0B 03 04 0000 0000"))], "03 00 10 00 02", count: 2);
        Fails(FluidError.VerifyFailed, () => bench.Valve.Waste(AmpvWaste.For(Seconds(5))));
        bench.Pass(5);
        Assert.DoesNotContain(AskWaste, bench.Writes);
        Assert.Equal((0, 0), bench.Watchdog);
    }

    [Theory]
    [MemberData(nameof(WasteReadings))]
    public void Cancelling_at_any_frame_ends_in_Filtration_without_the_watchdog(int reading) =>
        AtEveryFrame(reading, (bench, number) =>
        {
            using var cancel = new CancellationTokenSource();
            bench.OnRequest(count =>
            {
                Assert.True(bench.Unit.Mode == AmpvMode.Filtration || bench.Watchdog == (60, 1));
                if (count == number)
                {
                    cancel.Cancel();
                }
            });
            Assert.ThrowsAny<OperationCanceledException>(() =>
                bench.Valve.Waste(AmpvWaste.For(Seconds(1)), null, cancel.Token)
            );
            bench.Pass(40);
            Assert.Equal((AmpvMode.Filtration, (0, 0), 0), (bench.Unit.Mode, bench.Watchdog, bench.Unit.WatchdogCount));
            Assert.InRange(bench.Unit.TimeInWaste, TimeSpan.Zero, Seconds(4));
        });

    [Theory]
    [MemberData(nameof(WasteReadings))]
    public void A_line_that_dies_at_any_frame_leaves_the_watchdog_to_end_Waste(int reading) =>
        AtEveryFrame(reading, (bench, number) =>
        {
            bench.Strike(SimulatorFault.LostRequest, number, int.MaxValue);
            Assert.True(Assert.Throws<FluidException>(() => bench.Valve.Waste(AmpvWaste.For(Seconds(1)))).IsLineFault);
            bench.Pass(70);
            Assert.Equal(AmpvMode.Filtration, bench.Unit.Mode);
            Assert.InRange(bench.Unit.TimeInWaste, TimeSpan.Zero, Seconds(63));
        });

    [Theory]
    [InlineData(0, SimulatorFault.LostReply)]
    [InlineData(5, SimulatorFault.LostReply)]
    [InlineData(0, SimulatorFault.LostRequest)]
    [InlineData(5, SimulatorFault.LateReply)]
    public void Waste_runs_once_whichever_frame_is_lost(int reading, SimulatorFault fault) =>
        AtEveryFrame(reading, (bench, number) =>
        {
            bench.Strike(fault, number);
            bench.Valve.Waste(AmpvWaste.For(Seconds(1)));
            Assert.Equal(
                (AmpvMode.Filtration, (0, 0), 1),
                (bench.Unit.Mode, bench.Watchdog, bench.Unit.RunCount(AmpvMode.Waste))
            );
        });

    [Fact]
    public void A_valve_whose_replies_are_all_lost_is_still_sent_back()
    {
        using var bench = new AmpvBench();
        bench.Strike(SimulatorFault.LostReply, 40, int.MaxValue);
        Assert.Contains(
            "Filtration",
            Fails(FluidError.NoReply, () => bench.Valve.Waste(AmpvWaste.For(Seconds(3600)))).Message
        );
        bench.Pass(10);
        Assert.Equal((AmpvMode.Filtration, 0), (bench.Unit.Mode, bench.Unit.WatchdogCount));
    }

    [Fact]
    public void Asking_in_the_background_ends_so_that_the_watchdog_can_act()
    {
        using var bench = new AmpvBench();
        bench.Valve.Waste(AmpvWaste.Indefinite());
        bench.Line.Inject(SimulatorFault.LostRequest, "0F 02 10", int.MaxValue);
        Fails(FluidError.OutcomeUnknown, () => bench.Valve.Stop());
        bench.Pass(400);
        Assert.Equal((AmpvMode.Filtration, 1), (bench.Unit.Mode, bench.Unit.WatchdogCount));
    }

    [Fact]
    public void After_an_unplug_the_valve_is_sent_back_as_soon_as_the_port_returns()
    {
        using var bench = new AmpvBench();
        bench.Line.Simulator.Inject(
            new FaultRule(SimulatorFault.Unplug)
            {
                Skip = 40,
                Count = 1,
                Delay = Seconds(10),
            }
        );
        Fails(FluidError.ConnectionLost, () => bench.Valve.Waste(AmpvWaste.For(Seconds(3600))));
        bench.Pass(20);
        Assert.Equal(
            (AmpvMode.Filtration, (0, 0), 1),
            (bench.Unit.Mode, bench.Watchdog, bench.Unit.RunCount(AmpvMode.Waste))
        );
    }

    [Fact]
    public void A_progress_handler_that_throws_ends_Waste()
    {
        using var bench = new AmpvBench();
        var wait = new WaitOptions
        {
            Progress = progress => _ = bench.Unit.Mode == AmpvMode.Waste ? throw new TimeoutException() : 0,
        };
        Assert.Throws<TimeoutException>(() => bench.Valve.Waste(AmpvWaste.For(Seconds(3600)), wait));
        bench.Pass(10);
        Assert.Equal((AmpvMode.Filtration, (0, 0)), (bench.Unit.Mode, bench.Watchdog));
    }

    [Fact]
    public async Task A_stop_from_another_thread_ends_Waste_and_its_caller()
    {
        using var bench = new AmpvBench();
        var waste = Background(() => bench.Valve.Waste(AmpvWaste.For(TimeSpan.FromDays(3000))));
        Until(() => bench.Unit.Mode == AmpvMode.Waste);
        bench.Valve.Stop();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waste);
        bench.Pass(0);
        Assert.Equal((AmpvMode.Filtration, (0, 0)), (bench.Unit.Mode, bench.Watchdog));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Indefinite_Waste_lasts_while_connected_and_no_longer(bool watchdogIsError)
    {
        using var bench = new AmpvBench();
        bench.Unit.WatchdogIsError = watchdogIsError;
        bench.Valve.Waste(AmpvWaste.Indefinite(Seconds(10)), NoWait);
        bench.Pass(600);
        Assert.Equal((AmpvMode.Waste, (10, 1)), (bench.Unit.Mode, bench.Watchdog));

        // A pulled cable ends the feeding, and no request can reach the valve.
        bench.Line.Simulator.Unplug();
        bench.Valve.Dispose();
        bench.Line.Simulator.PlugIn();
        bench.Pass(16);
        Assert.Equal((AmpvMode.Filtration, AmpvAlarms.Watchdog), (bench.Unit.Mode, bench.Unit.LatchedAlarms));
        var next = Record.Exception(() => bench.Line.Connect<Ampv>().SetMode(AmpvMode.Rinse));
        Assert.Equal(watchdogIsError ? FluidError.DeviceFault : null, (next as FluidException)?.Error);
    }

    [Theory]
    [InlineData(AmpvMode.Filtration, true)]
    [InlineData(AmpvMode.Filtration, false)]
    [InlineData(AmpvMode.Closed, false)]
    public void Another_mode_ends_indefinite_Waste_and_its_feeding(AmpvMode next, bool noWait)
    {
        using var bench = new AmpvBench();
        bench.Valve.Waste(AmpvWaste.Indefinite(), NoWait);
        bench.Valve.SetMode(next, new() { NoWait = noWait });
        bench.Pass(20);
        bench.Line.ForgetSent();
        bench.Pass(200);
        Assert.Equal((next, (0, 0), 0), (bench.Unit.Mode, bench.Watchdog, bench.Line.Sent.Length));
    }

    [Fact]
    public void Indefinite_Waste_is_not_fed_on_after_a_failed_try_to_end_it()
    {
        using var bench = new AmpvBench();
        bench.Valve.Waste(AmpvWaste.Indefinite());
        bench.Strike(SimulatorFault.LostRequest, 1, count: 12);
        Fails(FluidError.NoReply, () => bench.Valve.SetMode(AmpvMode.Filtration));
        bench.Pass(30);
        Assert.Equal((AmpvMode.Filtration, (0, 0)), (bench.Unit.Mode, bench.Watchdog));
    }

    [Fact]
    public void Indefinite_Waste_can_be_given_an_end_without_a_second_trip()
    {
        using var bench = new AmpvBench();
        bench.Valve.Waste(AmpvWaste.Indefinite());
        bench.Valve.Waste(AmpvWaste.For(Seconds(5), Seconds(20)));
        Assert.Equal(
            (AmpvMode.Filtration, (0, 0), 1),
            (bench.Unit.Mode, bench.Watchdog, bench.Unit.RunCount(AmpvMode.Waste))
        );
    }

    [Fact]
    public void Nothing_disarms_the_watchdog_or_loses_the_valve_during_Waste()
    {
        using var bench = new AmpvBench();
        bench.Valve.Waste(AmpvWaste.Indefinite());
        bench.Line.ForgetSent();
        Fails(FluidError.InvalidArgument, () => bench.Valve.Configure(new() { WatchdogTime = TimeSpan.Zero }));
        Fails(FluidError.InvalidArgument, () => bench.Valve.WriteRegisters(ModbusTable.Holding, 0x11, [0]));
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetAddress(12));
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetCommunication(19200));
        Assert.Empty(bench.Writes);
    }

    [Fact]
    public void Waste_that_ends_early_is_reported()
    {
        using var bench = new AmpvBench();
        bench.Strike(SimulatorFault.PowerCut, 60);
        Assert.Contains(
            "left Waste",
            Fails(FluidError.VerifyFailed, () => bench.Valve.Waste(AmpvWaste.For(Seconds(100)))).Message
        );
    }

    [Fact]
    public void Waste_without_its_terms_sends_nothing()
    {
        using var bench = new AmpvBench();
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetMode(AmpvMode.Waste));
        Fails(FluidError.InvalidArgument, () => bench.Valve.Waste(AmpvWaste.For(Seconds(1)), NoWait));
        Fails(FluidError.InvalidArgument, () => AmpvWaste.For(Seconds(1), TimeSpan.Zero));
        Fails(FluidError.InvalidArgument, () => AmpvWaste.Indefinite(Seconds(2.5)));
        Assert.Empty(bench.Line.Sent);
    }

    /// <summary>Runs a case for each frame of a one-second Waste.</summary>
    private static void AtEveryFrame(int reading, Action<AmpvBench, int> check)
    {
        using var whole = new AmpvBench(reading);
        whole.Valve.Waste(AmpvWaste.For(Seconds(1)));
        Assert.InRange(whole.Line.Sent.Length, 40, 100);
        foreach (var number in Enumerable.Range(1, whole.Line.Sent.Length - 1))
        {
            using var bench = new AmpvBench(reading);
            check(bench, number);
        }
    }
}
