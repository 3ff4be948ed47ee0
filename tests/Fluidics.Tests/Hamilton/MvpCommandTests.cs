using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

/// <summary>Command strings and settings, on the serial line and over CAN.</summary>
public sealed class MvpCommandTests
{
    public static TheoryData<WireProtocol> Protocols { get; } = new(Enum.GetValues<WireProtocol>());

    [Theory]
    [MemberData(nameof(Protocols))]
    public void The_manuals_strings_run_as_it_describes(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        var start = rig.Bench.Now;
        Assert.False(rig.Mvp.Invoke("I1gI2M1000I8gI3M1000I5M1000G10G5R").IsBusy);
        Assert.Equal((5, 111L), (rig.Unit.Position, rig.Unit.MoveCount));
        Assert.InRange(rig.Bench.Now - start, Ms(126_375), Ms(126_700));

        rig.Mvp.Invoke("IM1000OG8R");
        rig.Mvp.Invoke("R");
        Assert.Equal(127, rig.Unit.MoveCount);
        rig.Mvp.Invoke("X");
        Assert.Equal(143, rig.Unit.MoveCount);

        foreach (
            var (command, position) in new[] { ("IM1000BR", 5), ("IM1000ER", 6), ("M10000I8R", 8), ("^255O4R", 4) }
        )
        {
            rig.Mvp.Invoke(command);
            Assert.Equal(position, rig.Unit.Position);
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void The_buffer_waits_for_R_and_an_empty_string_clears_it(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        rig.Mvp.Invoke("I3");
        Assert.Equal(("1", 1), (rig.Mvp.Invoke("F").Data, rig.Unit.Position));
        rig.Mvp.Invoke("R");
        rig.Mvp.Invoke("I4");
        rig.Mvp.Invoke("");
        rig.Mvp.Invoke("X");
        Assert.Equal(("0", 3), (rig.Mvp.Invoke("F").Data, rig.Unit.Position));
    }

    [Theory]
    [InlineData(WireProtocol.Standard, true)]
    [InlineData(WireProtocol.Terminal, true)]
    [InlineData(WireProtocol.Can, true)]
    [InlineData(WireProtocol.Can, false)]
    public void T_lets_a_move_finish_cuts_a_delay_and_R_resumes(WireProtocol protocol, bool completes)
    {
        using var rig = new MvpBench(protocol, unit => unit.CompletesWhenTerminated = completes);
        rig.Mvp.Invoke("h24008M30000I2R", wait: MvpBench.NoWait);
        rig.Mvp.Invoke("T");
        Assert.Equal((8, false), (rig.Unit.Position, rig.Unit.IsBusy));

        var start = rig.Bench.Now;
        rig.Mvp.Invoke("R", wait: MvpBench.NoWait);
        rig.Mvp.Stop();
        rig.Mvp.Invoke("R");
        Assert.Equal((2, 2L), (rig.Unit.Position, rig.Unit.MoveCount));
        Assert.True(rig.Bench.Now - start < Ms(2000));
    }

    [Theory]
    [InlineData(WireProtocol.Standard, false)]
    [InlineData(WireProtocol.Standard, true)]
    [InlineData(WireProtocol.Can, false)]
    [InlineData(WireProtocol.Can, true)]
    public void A_halt_ends_when_its_input_falls_or_with_R(WireProtocol protocol, bool isReady)
    {
        using var rig = new MvpBench(protocol, unit => unit.IsReadyWhileHalted = isReady);
        rig.Mvp.Invoke("H2J1H0J2H1I4R", wait: MvpBench.NoWait);
        rig.Unit.Input1 = false;
        var status = rig.Mvp.GetStatus();
        Assert.Equal((0, !isReady, false, true), (rig.Unit.Outputs, status.IsBusy, status.Input1, status.Input2));

        rig.Unit.Input2 = false;
        Assert.Equal(1, rig.Unit.Outputs);
        (rig.Unit.Input2, rig.Unit.Input2) = (true, false);
        Assert.Equal((2, true), (rig.Unit.Outputs, rig.Unit.IsHalted));
        rig.Mvp.Invoke("R");
        Assert.Equal(4, rig.Unit.Position);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Programs_are_stored_without_running_linked_and_kept_through_a_restart(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        rig.Mvp.SaveProgram(0, "ZI3e14");
        rig.Mvp.SaveProgram(14, "J5I7R");
        rig.Mvp.Invoke("s2ZgI1M10000I6H2GR");
        Assert.Equal(
            ("ZI3e14", "ZgI1M10000I6H2G", 0L),
            (rig.Unit.Programs[0], rig.Unit.Programs[2], rig.Unit.MoveCount)
        );

        rig.Mvp.StartProgram(14);
        Assert.Equal((7, 5), (rig.Unit.Position, rig.Unit.Outputs));
        rig.Mvp.Restart();
        Assert.Equal((false, 0), (rig.Unit.IsInitialized, rig.Unit.Outputs));

        rig.Unit.AutoStart = true;
        rig.Mvp.Restart();
        rig.Mvp.Wait();
        Assert.Equal((7, 5, 2L), (rig.Unit.Position, rig.Unit.Outputs, rig.Unit.ResetCount));

        rig.Unit.HasFaultyEeprom = true;
        Assert.Equal("6", Fails(FluidError.DeviceFault, () => rig.Mvp.SaveProgram(1, "I1")).DeviceCode);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_reset_runs_once_whether_or_not_it_is_answered(bool answers)
    {
        using var rig = new MvpBench(reading: unit => unit.AnswersReset = answers);
        rig.Mvp.Invoke("gI1I2GR", wait: MvpBench.NoWait);
        rig.Mvp.Restart();
        Assert.Equal(1, rig.Unit.ResetCount);

        rig.Mvp.Invoke("h30003R");
        rig.Mvp.Initialize();
        rig.Bench.Inject(SimulatorFault.LostRequest, "h30003");
        Fails(FluidError.OutcomeUnknown, () => rig.Mvp.Restart());
        Assert.Equal(2, rig.Unit.ResetCount);
    }

    [Fact]
    public void Outputs_follow_table_5_12()
    {
        using var rig = new MvpBench();
        rig.Mvp.SwitchOutputs([1, 3], MvpState.On);
        rig.Mvp.SwitchOutputs([2], MvpState.On);
        rig.Mvp.SwitchOutputs([1], MvpState.Off);
        var status = rig.Mvp.GetStatus();
        Assert.Equal(["J5R", "J7R", "J6R"], rig.Changes);
        Assert.Equal((6, false, true, true), (status.Outputs, status.Output1, status.Output2, status.Output3));
    }

    [Fact]
    public void H_factor_commands_go_on_first_and_off_last_and_only_when_needed()
    {
        using var rig = new MvpBench();
        rig.Mvp.Configure(hFactor: MvpState.On);
        rig.Mvp.Configure(MvpValveType.SixWay, MvpState.Off, MvpState.Off);
        var status = rig.Mvp.GetStatus();
        Assert.Equal((false, null, true), (status.IsHFactorEnabled, status.ValveType, status.Input1));
        Assert.All(
            new Action[] { () => rig.Mvp.MoveTo(2), () => rig.Mvp.SetOutputs(1), () => rig.Mvp.Invoke("?24000") },
            call =>
                Assert.Contains("-HFactor On", Fails(FluidError.DeviceRefused, call).Message, StringComparison.Ordinal)
        );

        rig.Mvp.Configure(MvpValveType.FourWayT, MvpState.On, MvpState.On);
        Assert.Equal(["h21006R", "h20002R", "h30000R", "h30001R", "h21001R", "h20001R"], rig.Changes);
        Assert.Equal((MvpValveType.FourWayT, true), (rig.Unit.ValveType, rig.Unit.IsMovementEnabled));
    }

    [Theory]
    [InlineData("WR", "2")]
    [InlineData("I9R", "3")]
    [InlineData("?19", "3")]
    [InlineData("I1QR", "4")]
    public void With_validation_skipped_the_unit_decides(string command, string code)
    {
        using var rig = new MvpBench();
        Assert.Equal(
            code,
            Fails(FluidError.DeviceRefused, () => rig.Mvp.Invoke(command, skipValidation: true)).DeviceCode
        );
        Assert.Contains(command, rig.Sent);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Cancelling_terminates_the_string_and_leaves_the_connection_usable(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        foreach (var isWait in new[] { false, true })
        {
            using var cancel = new CancellationTokenSource();
            var wait = MvpBench.After(Ms(900), cancel.Cancel);
            Assert.ThrowsAny<OperationCanceledException>(() =>
            {
                rig.Mvp.Invoke("gI1I5GR", wait: isWait ? MvpBench.NoWait : wait, cancel: cancel.Token);
                rig.Mvp.Wait(wait, cancel.Token);
            });
            rig.Mvp.MoveTo(7);
            Assert.Equal(7, rig.Unit.Position);
        }

        Assert.Equal(2, rig.Changes.Count(command => command == "T"));
    }

    [Fact]
    public void A_string_that_something_else_cut_short_is_not_reported_as_done()
    {
        using var rig = new MvpBench();
        var wait = MvpBench.After(Ms(300), () => rig.Bench.Simulator.Wire.Write(Ascii("/_T\r"), null, null));
        Assert.Contains(
            "reports position 2",
            Fails(FluidError.VerifyFailed, () => rig.Mvp.Invoke("h26002M1000h26005R", wait: wait)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Cancelling_a_broadcast_terminates_every_unit_that_got_it()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1]);
        var mvp = bench.Connect<Mvp>();
        using var cancel = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() =>
            mvp.Broadcast(
                MvpBroadcast.Pair,
                "M30000R",
                wait: MvpBench.After(Ms(200), cancel.Cancel),
                cancel: cancel.Token
            )
        );
        mvp.SetOutputs(1);
        Assert.Equal((1L, false), (bench.Unit<SimulatedMvp>(1).RunCount, bench.Unit<SimulatedMvp>(1).IsBusy));
    }

    [Fact]
    public async Task T_from_another_thread_ends_a_string_that_is_being_waited_for()
    {
        using var rig = new MvpBench();
        var endless = Background(() => rig.Mvp.Invoke("gI1I2GR"));
        Until(() => rig.Unit.MoveCount > 3);
        rig.Mvp.Invoke("T");
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => endless);
        Assert.False(rig.Unit.IsBusy);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public async Task R_from_another_thread_releases_a_halt_that_is_being_waited_for(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        using var isWaiting = new ManualResetEventSlim();
        var wait = MvpBench.After(TimeSpan.Zero, isWaiting.Set);

        // With no timeout, a simulator whose time skips ends the halt by itself.
        wait.Timeout = TimeSpan.FromDays(365);
        var halted = Background(() => rig.Mvp.Invoke("H1I4R", wait: wait));
        Until(() => isWaiting.IsSet);
        rig.Mvp.Invoke("R");
        await halted;
        Assert.Equal(4, rig.Unit.Position);
    }

    [Theory]
    [InlineData("gI1M749I5M500GR", 2 * 15_768_000)]
    [InlineData("gggI1M749I5M500G60G60GR", 2 * 15_767_867)]
    [InlineData("s3I1M749I5M500e3R e3R", 2 * 15_768_000)]
    [InlineData("gJ1J2GR", 0)]
    public void A_year_of_an_endless_loop_passes_at_once(string commands, long moves)
    {
        using var rig = new MvpBench();
        Array.ForEach(commands.Split(' '), command => rig.Mvp.Invoke(command, wait: MvpBench.NoWait));
        rig.Bench.Simulator.Advance(TimeSpan.FromDays(365));
        Assert.True(rig.Unit.IsBusy);
        Assert.InRange(rig.Unit.MoveCount, moves - 400, moves + 400);
    }
}
