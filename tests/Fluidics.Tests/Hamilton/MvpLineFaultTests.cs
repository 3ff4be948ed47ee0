using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

public sealed class MvpLineFaultTests
{
    public static TheoryData<WireProtocol> Protocols { get; } = new(Enum.GetValues<WireProtocol>());

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Split_padded_cut_and_doubled_replies_give_the_same_value(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        Func<byte[], IEnumerable<Burst>>[] faults =
        [
            reply => reply.Select((value, i) => new Burst([value], Ms(3 * i))),
            reply => [new(reply[..4]), new(reply[4..], Ms(50))],
            reply => [new([0x00, 0xFF, .. reply, 0xFF, 0x00])],
            reply => [new([.. Ascii("MVP boot 1.0\r\n"), .. reply])],
            reply => [new(reply[..^2])],
            reply => [new([.. reply[..5], .. reply])],
            reply => [new([.. reply, .. reply])],
        ];
        foreach (var fault in faults)
        {
            rig.Bench.Rewrite(fault);
            Assert.Equal("MVP4 simulator 1.0.0", rig.Mvp.Invoke("&").Data);
            rig.Bench.Rewrite(fault);
            Assert.Equal("255", rig.Mvp.Invoke("?22").Data);
            Assert.Equal("1", rig.Mvp.Invoke("?13").Data);
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void A_late_reply_never_answers_the_next_query(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol, unit => unit.Input2 = false);
        var mvp = rig.Bench.Connect<Mvp>(options => (options.Timeout, options.RetryCount) = (Ms(200), 0));
        rig.Bench.Inject(SimulatorFault.LateReply, delay: Ms(300));
        Fails(FluidError.NoReply, () => mvp.Invoke("?13"));
        Assert.Equal("0", mvp.Invoke("?14").Data);
    }

    [Theory]
    [InlineData(WireProtocol.Standard, "02 30 60 32 35 35 03 63")]
    [InlineData(WireProtocol.Terminal, "2F 30 60 32 35 35 03 0D 0A")]
    [InlineData(WireProtocol.Can, "74 35 30 45 33 36 30 30 30 33 30 0D")]
    public void A_reply_to_another_query_or_from_another_unit_is_passed_over(WireProtocol protocol, string foreign)
    {
        using var rig = new MvpBench(protocol);
        rig.Bench.Rewrite(reply => [new(Hex(foreign)), new(reply, Ms(20))]);
        Assert.Equal("1", rig.Mvp.Invoke("?13").Data);
        Assert.Single(rig.Sent);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void An_echo_is_removed_and_an_echo_alone_is_no_reply(WireProtocol protocol)
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Protocol = protocol);
        bench.Inject(SimulatorFault.Echo);
        Fails(FluidError.NoReply, () => bench.Connect<Mvp>(options => options.Address = 5));
        var mvp = bench.Connect<Mvp>();
        mvp.Initialize();
        mvp.Invoke("I2M100I3M100I4R");
        Assert.Equal(4, bench.Unit<SimulatedMvp>().Position);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Junk_and_floods_end_in_an_error_that_shows_the_bytes(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        var mvp = rig.Bench.Connect<Mvp>(options => options.RetryCount = 0);
        rig.Bench.Rewrite(reply => [new([.. reply[..4], .. Enumerable.Repeat((byte)'7', 10_000)])]);
        Assert.Contains(
            "baud rate",
            Fails(FluidError.BadReply, () => mvp.Invoke("&")).Message,
            StringComparison.Ordinal
        );

        rig.Bench.Simulator.Advance(Ms(2000));
        mvp.Invoke("Q");
        rig.Bench.Rewrite(_ => Enumerable.Range(0, 100).Select(i => new Burst([0xE6], Ms(100 * i))));
        var start = rig.Bench.Now;
        Assert.Contains("E6 E6", Fails(FluidError.BadReply, () => mvp.Invoke("Q")).Message, StringComparison.Ordinal);
        Assert.True(rig.Bench.Now - start < Ms(700));
    }

    [Fact]
    public void A_refusal_comes_at_once_and_is_not_retried()
    {
        using var rig = new MvpBench(initialize: false);
        var start = rig.Bench.Now;
        Fails(FluidError.DeviceRefused, () => rig.Mvp.Invoke("I2R"));
        Assert.Equal(["Q", "I2R"], rig.Sent);
        Assert.True(rig.Bench.Now - start < Ms(100));
    }

    [Theory]
    [InlineData(SimulatorFault.LostRequest)]
    [InlineData(SimulatorFault.LostReply)]
    [InlineData(SimulatorFault.CutReply)]
    [InlineData(SimulatorFault.LateReply)]
    public void Standard_runs_an_action_exactly_once_by_the_repeat_bit(SimulatorFault fault)
    {
        using var rig = new MvpBench();
        rig.Bench.Inject(fault, "I2", count: 2);
        rig.Mvp.Invoke("I2I3R");
        Assert.Equal(["I2I3R", "I2I3R (repeat)", "I2I3R (repeat)"], rig.Sent[..3]);
        Assert.Single(rig.Bench.Sent[..3].Select(frame => frame[2] & 7).Distinct());
        Assert.Equal((3, 2L), (rig.Unit.Position, rig.Unit.MoveCount));
    }

    [Fact]
    public void A_query_is_resent_under_a_new_number()
    {
        using var rig = new MvpBench();
        rig.Bench.Inject(SimulatorFault.LostReply);
        Assert.Equal("1", rig.Mvp.Invoke("?24000").Data);
        Assert.Equal(["?24000", "?24000"], rig.Sent);
        Assert.NotEqual(rig.Bench.Sent[0][2], rig.Bench.Sent[1][2]);
    }

    [Fact]
    public void A_repeat_is_not_skipped_whatever_number_the_unit_saw_before()
    {
        for (var number = 1; number <= 7; number++)
        {
            using var rig = new MvpBench();
            rig.Bench.Raw(MvpFrames.Standard(0x31, number, false, "Q"));
            rig.Bench.Inject(SimulatorFault.LostRequest, "h26");
            rig.Mvp.MoveTo(4);
            Assert.Equal(1, rig.Unit.MoveCount);
        }
    }

    [Fact]
    public async Task An_action_is_not_repeated_after_a_broadcast_has_come_between()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1]);
        var (first, second) = (bench.Connect<Mvp>(), bench.Connect<Mvp>(options => options.Address = 1));
        Task? broadcast = null;
        bench.Rewrite(
            _ =>
            {
                broadcast = Background(() =>
                    new MvpSerialChannel(second.Link).Broadcast(MvpBroadcast.All, "T", default)
                );
                Until(() => first.Link.Bus.Lock.Waiting == 1);
                return [];
            },
            "J1R"
        );
        Fails(FluidError.OutcomeUnknown, () => first.Invoke("J1R"));
        await broadcast!;
        Assert.Equal(1, bench.Unit<SimulatedMvp>().RunCount);
    }

    [Fact]
    public void A_string_that_a_busy_unit_refused_unheard_is_not_reported_as_run()
    {
        using var rig = new MvpBench();
        rig.Mvp.Invoke("M3000R", wait: MvpBench.NoWait);
        rig.Bench.Inject(SimulatorFault.LostReply, "J1R");
        Fails(FluidError.OutcomeUnknown, () => rig.Mvp.Invoke("J1R"));

        // The repeat of a move is acknowledged, but the valve tells.
        rig.Bench.Inject(SimulatorFault.LostReply, "h26");
        Fails(FluidError.OutcomeUnknown, () => rig.Mvp.MoveTo(3, wait: MvpBench.NoWait));
        Assert.Equal((0, 0L), (rig.Unit.Outputs, rig.Unit.MoveCount));
    }

    [Fact]
    public void Terminal_never_resends_an_action_and_asks_the_unit_instead()
    {
        using var rig = new MvpBench(WireProtocol.Terminal, initialize: false);
        (string Command, Action Call, bool CanTell)[] changes =
        [
            ("ZR", () => rig.Mvp.Initialize(), true),
            ("h26004R", () => rig.Mvp.MoveTo(4), true),
            ("J3R", () => rig.Mvp.SetOutputs(3), true),
            ("M5000I2R", () => rig.Mvp.Invoke("M5000I2R"), true),
            ("I3R", () => rig.Mvp.Invoke("I3R"), false),
        ];
        foreach (var (command, call, canTell) in changes)
        {
            var runs = rig.Unit.RunCount;
            rig.Bench.Inject(SimulatorFault.LostRequest, command);
            Fails(FluidError.OutcomeUnknown, call);
            rig.Bench.Inject(SimulatorFault.LostReply, command);
            Assert.Equal(canTell ? null : FluidError.OutcomeUnknown, (Record.Exception(call) as FluidException)?.Error);
            Assert.Equal((runs + 1, 2), (rig.Unit.RunCount, rig.Sent.Count(sent => sent == command)));
        }
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void After_an_unplug_the_next_call_reconnects_and_replays_nothing(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        var error = Fails(FluidError.ConnectionLost, () =>
            rig.Mvp.MoveTo(5, wait: MvpBench.After(TimeSpan.Zero, rig.Bench.Simulator.Unplug))
        );
        Assert.Contains("'h26005R' had been sent", error.Message, StringComparison.Ordinal);
        rig.Bench.Simulator.Advance(Ms(1000));
        rig.Bench.Simulator.PlugIn();
        rig.Mvp.Wait();
        rig.Mvp.MoveTo(2);
        Assert.Equal((2, 2L), (rig.Unit.Position, rig.Unit.MoveCount));
    }

    [Fact]
    public void The_next_unit_is_asked_only_after_the_silence_that_the_user_set()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1]);
        var (first, second) = (
            bench.Connect<Mvp>(),
            bench.Connect<Mvp>(options => (options.Address, options.Silence) = (1, Ms(30)))
        );
        first.Invoke("Q");
        var (replied, asked) = (bench.Now, TimeSpan.Zero);
        bench.Simulator.Wire.Observer = (_, _) => asked = bench.Now;
        second.Invoke("Q");
        Assert.InRange(asked - replied, Ms(30), Ms(31));
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Under_random_faults_a_move_runs_at_most_once_and_success_is_true(WireProtocol protocol)
    {
        using var rig = new MvpBench(protocol);
        SimulatorFault[] faults =
        [
            SimulatorFault.LostRequest,
            SimulatorFault.LostReply,
            SimulatorFault.LateReply,
            SimulatorFault.SplitReply,
            SimulatorFault.CutReply,
            SimulatorFault.DoubleReply,
            SimulatorFault.Noise,
        ];
        rig.Bench.Simulator.Inject(
            new FaultRule(protocol == WireProtocol.Standard ? [.. faults, SimulatorFault.CorruptReply] : faults)
            {
                Rate = 0.2,
            }
        );
        var (random, confirmed) = (new Random(7), 0);
        for (var i = 0; i < 600; i++)
        {
            var (position, moves) = (random.Next(1, 9), rig.Unit.MoveCount);
            var error = Record.Exception(
                i % 2 == 0 ? () => rig.Mvp.MoveTo(position) : () => rig.Mvp.Invoke($"J1M50^255h2600{position}R")
            );
            Assert.True(
                error is null ? rig.Unit.Position == position : error is FluidException { IsLineFault: true },
                $"Move {i}: {error}"
            );
            confirmed += error is null ? 1 : 0;
            rig.Bench.Simulator.Advance(error is null ? TimeSpan.Zero : Ms(2000));
            Assert.InRange(rig.Unit.MoveCount - moves, 0, 1);
        }

        Assert.InRange(confirmed, protocol == WireProtocol.Standard ? 585 : 450, 600);
    }
}
