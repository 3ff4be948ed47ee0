using Fluidics.Lines;
using Fluidics.Simulation;
using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;
using static Fluidics.Tests.Xavitech.PumpManualTests;

namespace Fluidics.Tests.Xavitech;

public sealed class PumpLineFaultTests : IDisposable
{
    private readonly Bench _bench = new(DeviceType.Xavitech);
    private readonly XavitechPump _pump;

    public PumpLineFaultTests()
    {
        _pump = _bench.Connect<XavitechPump>(options => options.Timeout = Ms(200));
        _pump.SetStrokeDelay(5000);
        _bench.ForgetSent();
    }

    private SimulatedXavitechPump Unit => _bench.Unit<SimulatedXavitechPump>();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(50)]
    public void A_reply_that_comes_a_byte_at_a_time_is_read_at_the_first_try(int gap)
    {
        _bench.Rewrite(reply => reply.Select((value, i) => new Burst([value], Ms(i * gap))));

        Assert.Equal("88 13", ReadTwo(382));
        Assert.Single(_bench.Sent);
    }

    [Theory]
    [InlineData("00", "")]
    [InlineData("FF", "")]
    [InlineData("", "00")]
    [InlineData("", "FF")]
    [InlineData("62 6F 6F 74 20 6F 6B 0D 0A", "")]
    public void Stray_bytes_around_every_reply_change_nothing(string before, string after)
    {
        _bench.Rewrite(reply => [new([.. Hex(before), .. reply, .. Hex(after)])], count: int.MaxValue);

        var pump = _bench.Connect<XavitechPump>();
        pump.StartPumping();
        var status = pump.GetStatus();

        Assert.Equal(
            ("35.0", 255, 255, 5000, true),
            (status.Firmware, status.MaxCurrent, status.StoredMaxCurrent, status.StrokeDelay, Unit.IsPumping)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    public void FF_before_01_00_01_is_never_511(int gapBeforeTheLastByte)
    {
        _pump.SetStrokeDelay(1);
        IEnumerable<Burst> Glitch(byte[] reply) =>
            [new([0xFF, .. reply[..2]]), new(reply[2..], Ms(gapBeforeTheLastByte))];

        _bench.Rewrite(Glitch);
        Assert.Equal("01 00", ReadTwo(382));

        _bench.Rewrite(Glitch, count: 3);
        Assert.Equal("FF 01 00 01", Fails(FluidError.BadReply, () => ReadTwo(382)).Received!.ToString());
    }

    [Fact]
    public void Noise_that_holds_a_valid_reply_is_not_believed_once()
    {
        _bench.Rewrite(_ => [new(Hex("71 05 06 0B 42"))]);
        Assert.Equal("88 13", ReadTwo(382));
    }

    [Fact]
    public void Noisy_replies_that_never_agree_are_a_bad_reply()
    {
        byte value = 1;
        _bench.Rewrite(_ => [new([0x71, ++value, 0, value])], count: 3);
        Assert.Contains("no two replies agree", Fails(FluidError.BadReply, () => ReadTwo(382)).Message);
    }

    [Theory]
    [InlineData(SimulatorFault.CutReply)]
    [InlineData(SimulatorFault.CorruptReply)]
    [InlineData(SimulatorFault.DoubleReply)]
    [InlineData(SimulatorFault.LostReply)]
    [InlineData(SimulatorFault.LostRequest)]
    public void A_damaged_reply_is_asked_for_again_and_spoils_nothing(SimulatorFault fault)
    {
        _bench.Inject(fault);

        Assert.Equal(("88 13", "FF 00"), (ReadTwo(382), ReadTwo(570)));
        Assert.Equal([ReadDelay, ReadDelay, ReadCurrent], _bench.SentHex);
    }

    [Fact]
    public void A_late_reply_never_answers_the_next_read()
    {
        var pump = _bench.Connect<XavitechPump>(options => (options.Timeout, options.RetryCount) = (Ms(200), 0));
        _bench.Inject(SimulatorFault.LateReply, delay: Ms(300));

        Fails(FluidError.NoReply, () => pump.Read(XavitechMemory.Ram, 382, 2));

        Assert.Equal("FF 00", pump.Read(XavitechMemory.Ram, 570, 2).Data.ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_late_answer_to_a_reset_is_never_a_value(bool isRaw)
    {
        Unit.AnswersReset = true;
        for (var lateness = 0; lateness <= 950; lateness += 10)
        {
            _bench.Inject(SimulatorFault.LateReply, Reset, delay: Ms(lateness));
            Action reset = isRaw ? () => _pump.Send(Hex(Reset)) : () => _pump.Restart();
            reset();

            // With its own reply lost, a read has only the stray one to take.
            _bench.Inject(SimulatorFault.LostReply);
            Assert.Equal(("35.0", "E8 03"), (_pump.Firmware, ReadTwo(382)));
        }
    }

    [Theory]
    [InlineData("A5")]
    [InlineData("64 00 64")]
    [InlineData("88 13")]
    public void Another_reply_or_a_fragment_before_the_right_one_is_not_taken(string other)
    {
        _bench.Rewrite(reply => [new(Hex(other)), new(reply, Ms(10))]);
        Assert.Equal("88 13", ReadTwo(382));
    }

    [Theory]
    [InlineData(EchoMode.Auto, 0)]
    [InlineData(EchoMode.Auto, 5000)]
    [InlineData(EchoMode.On, 0)]
    public void An_echo_is_removed(EchoMode echo, int delay)
    {
        using var bench = new Bench(DeviceType.Xavitech);
        bench.Inject(SimulatorFault.Echo);
        var pump = bench.Connect<XavitechPump>(options => options.Echo = echo);

        pump.SetStrokeDelay(delay);

        Assert.Equal(delay, pump.GetStatus().StrokeDelay);
    }

    [Fact]
    public void An_echo_that_begins_later_is_never_the_value_0()
    {
        _bench.Inject(SimulatorFault.Echo);
        Assert.Equal("88 13", ReadTwo(382));

        _bench.Inject(SimulatorFault.LostRequest, count: int.MaxValue);
        Fails(FluidError.NoReply, () => ReadTwo(382));
    }

    [Fact]
    public void An_echo_with_no_pump_behind_it_is_no_reply()
    {
        using var bench = new Bench(DeviceType.Xavitech);
        bench.Inject(SimulatorFault.Echo);
        Fails(FluidError.NoReply, () => bench.Connect<XavitechPump>(options => options.Address = 9));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0x55)]
    [InlineData(0xDD)]
    public void A_junk_byte_every_100_ms_is_no_pump(byte junk)
    {
        using var bench = new Bench(DeviceType.Xavitech);
        bench.Rewrite(_ => Enumerable.Range(0, 600).Select(i => new Burst([junk], Ms(100 * i))));
        bench.Simulator.Inject(new FaultRule(SimulatorFault.LostRequest));

        Assert.Contains("baud rate", Fails(FluidError.BadReply, () => bench.Connect<XavitechPump>()).Message);
        Assert.InRange(bench.Now, TimeSpan.Zero, Ms(10_000));
    }

    [Fact]
    public void A_flood_ends_each_try_at_the_size_of_the_buffer()
    {
        _bench.Rewrite(_ => [new(new byte[100_000])], count: 3);
        Assert.InRange(Fails(FluidError.BadReply, () => ReadTwo(382)).Received!.Count, 1, Reception.Capacity);
    }

    [Fact]
    public void A_refusal_comes_before_the_timeout_and_is_not_retried()
    {
        _bench.Inject(SimulatorFault.Stall);
        var start = _bench.Now;

        Assert.Equal("5A", Fails(FluidError.DeviceRefused, () => _pump.StartPumping()).DeviceCode);

        Assert.Equal([ReadDelay, Start], _bench.SentHex);
        Assert.InRange(_bench.Now - start, TimeSpan.Zero, Ms(2 * 100));
    }

    [Fact]
    public void Control_characters_in_data_pass_both_ways()
    {
        var data = Hex("0D 0A 11 13 1A FF 00 A5 5A");
        _pump.Write(XavitechMemory.Ram, 1000, data);

        Assert.Equal(data, Unit.Peek(XavitechMemory.Ram, 1000, data.Length));
        Assert.Equal(data, _pump.Read(XavitechMemory.Ram, 1000, data.Length).Data);
    }

    [Theory]
    [InlineData(SimulatorFault.LostReply, 1)]
    [InlineData(SimulatorFault.LostRequest, 0)]
    public void A_raw_write_runs_at_most_once_and_a_start_is_sent_again(SimulatorFault fault, int runs)
    {
        var before = Unit.WriteCount;
        _bench.Inject(fault);
        Fails(FluidError.OutcomeUnknown, () => _pump.Write(XavitechMemory.Ram, 1000, [1]));
        Assert.Equal(runs, Unit.WriteCount - before);

        _bench.Inject(fault);
        _pump.StartPumping();
        Assert.True(Unit.IsPumping);
    }

    [Fact]
    public void A_setting_that_is_acknowledged_but_lost_fails_its_read_back()
    {
        _bench.Inject(SimulatorFault.PowerCut, ReadCurrent);
        Assert.Contains("reads back 255", Fails(FluidError.VerifyFailed, () => _pump.SetMaxCurrent(100)).Message);
    }

    [Fact]
    public void After_a_replug_the_pump_is_identified_and_nothing_is_replayed()
    {
        _bench.Inject(SimulatorFault.Unplug, Start);
        Fails(FluidError.ConnectionLost, () => _pump.StartPumping());
        _bench.Simulator.PlugIn();

        Assert.Equal("88 13", ReadTwo(382));
        Assert.Equal([ReadDelay, Start, Firmware, ReadCurrent, ReadDelay], _bench.SentHex);
    }

    [Fact]
    public void The_users_silence_is_kept_after_another_pumps_reply()
    {
        using var bench = new Bench(DeviceType.Xavitech, options => options.Addresses = [1, 2]);
        var (first, second) = (
            bench.Connect<XavitechPump>(),
            bench.Connect<XavitechPump>(options => (options.Address, options.Silence) = (2, Ms(300)))
        );
        var sentAt = new List<TimeSpan>();
        bench.Simulator.Wire.Observer = (_, _) => sentAt.Add(bench.Now);

        first.StartPumping();
        second.StartPumping();

        Assert.InRange(sentAt[1] - sentAt[0], Ms(311), Ms(320));
    }

    private string ReadTwo(int offset) => _pump.Read(XavitechMemory.Ram, offset, 2).Data.ToString();
}
