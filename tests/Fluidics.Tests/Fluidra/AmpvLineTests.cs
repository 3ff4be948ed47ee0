using Fluidics.Fluidra;
using Fluidics.Modbus;
using Fluidics.Simulation;

namespace Fluidics.Tests.Fluidra;

/// <summary>Bad lines, in literal bytes and with no simulator.</summary>
public sealed class AmpvLineTests
{
    private const string Ask = "0B 04 00 00 00 01 31 60";
    private const string Good = "0B 04 02 01 80 21 01";

    private readonly ScriptedPort _port = AmpvScript.Port();

    [Theory]
    [InlineData("0B|04|02|01|80|21|01")]
    [InlineData("0B 04 02|01 80 21 01")]
    [InlineData("00 " + Good)]
    [InlineData("FF " + Good + " FF")]
    [InlineData(Good + " 00")]
    [InlineData("42 4F 4F 54 0D 0A|" + Good)]
    [InlineData("0B 04 FA " + Good)]
    [InlineData("0B 04 02 " + Good)]
    [InlineData("0B 84 " + Good)]
    [InlineData("0C 04 02 06 00 97 51|" + Good)]
    [InlineData("0B 03 02 00 1E A0 4D|" + Good)]
    [InlineData(Good + Good)]
    public void The_reply_is_found_at_the_first_try_among_whatever_else_comes(string parts)
    {
        _port.Expect(Hex(Ask), [.. parts.Split('|').Select((part, i) => new Burst(Hex(part), Ms(50 * i)))]);
        Assert.Equal(0x0180, Read(Connect()));
    }

    [Fact]
    public void A_reply_with_another_count_or_to_another_write_is_passed_over()
    {
        _port
            .Expect(Hex(Ask), new(AmpvScript.Frame("0B 04 04 06 00 00 00")), new(Hex(Good), Ms(50)))
            .Answer("0B 03 00 21 00 01", "0B 03 02 0000")
            .ExpectHex(Ask, Good)
            .Answer("0B 0F 02 11 00 01 01 01", "0B 0F 02 10 00 01");
        var valve = Connect();
        Assert.Equal(0x0180, Read(valve));
        Fails(FluidError.OutcomeUnknown, () => valve.WriteRegisters(ModbusTable.Coil, 0x211, [1]));
    }

    [Fact]
    public void A_zero_that_ends_a_frame_is_kept()
    {
        _port.Expect(AmpvScript.Frame("0B 03 00 24 00 01"), new Burst(Hex("0B 03 02 00 F3 60 00")));
        Assert.Equal(0xF3, Read(Connect(), ModbusTable.Holding, 0x24));
    }

    [Fact]
    public void A_cut_reply_spoils_nothing_after_it()
    {
        _port.ExpectHex(Ask, "0B 04 02").ExpectHex(Ask, Good);
        var valve = Connect(options => options.RetryCount = 0);
        Assert.Equal("0B 04 02", Fails(FluidError.BadReply, () => Read(valve)).Received!.ToString());
        Assert.Equal(0x0180, Read(valve));
    }

    [Fact]
    public void A_late_reply_never_answers_the_next_request()
    {
        _port
            .Expect(AmpvScript.Frame("0B 03 00 24 00 01"), new Burst(Hex("0B 03 02 00 1E A0 4D"), Ms(300)))
            .Expect(AmpvScript.Frame("0B 03 00 25 00 01"), new Burst(AmpvScript.Frame("0B 03 02 00 0A"), Ms(150)));
        var valve = Connect(options => (options.Timeout, options.RetryCount) = (Ms(200), 0));
        Fails(FluidError.NoReply, () => Read(valve, ModbusTable.Holding, 0x24));
        Assert.Equal(10, Read(valve, ModbusTable.Holding, 0x25));
    }

    [Fact]
    public void An_echo_is_removed_and_alone_is_no_reply()
    {
        using var bench = new Bench(DeviceType.Ampv);
        bench.Inject(SimulatorFault.Echo);
        var valve = bench.Connect<Ampv>();
        valve.SetMode(AmpvMode.Closed);
        Assert.Equal(AmpvMode.Closed, valve.GetStatus().Mode);
        Fails(FluidError.NoReply, () => bench.Connect<Ampv>(options => options.Address = 12));
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(1, 1000)]
    public void Endless_junk_ends_under_one_deadline_with_a_hint(int everyMs, int length)
    {
        _port.Expect(
            Hex(Ask),
            [
                .. Enumerable
                    .Range(0, 100)
                    .Select(i => new Burst([.. Enumerable.Repeat<byte>(0x0B, length)], Ms(i * everyMs))),
            ]
        );
        var valve = Connect(options => options.RetryCount = 0);
        var error = Fails(FluidError.BadReply, () => Read(valve));
        Assert.Contains("baud rate", error.Message);
        Assert.Contains("0B 0B", error.Message);
        Assert.InRange(_port.Clock.Now, TimeSpan.Zero, Ms(600));
    }

    [Theory]
    [InlineData("0B 84 01 A2 C2", "1", "illegal function")]
    [InlineData("0B 84 02 E2 C3", "2", "illegal data address")]
    [InlineData("0B 84 03 23 03", "3", "illegal data value")]
    public void A_refusal_is_reported_at_once_and_not_retried(string reply, string code, string meaning)
    {
        _port.ExpectHex(Ask, reply);
        var error = Fails(FluidError.DeviceRefused, () => Read(Connect()));
        Assert.Equal((code, _port.Sent[^1].At), (error.DeviceCode, _port.Clock.Now));
        Assert.Contains(meaning, error.Message);
    }

    [Fact]
    public void Control_characters_pass_untouched_both_ways()
    {
        _port
            .Answer("0B 10 00 50 00 03 06 0D0A 1113 1AFF", "0B 10 00 50 00 03")
            .Answer("0B 03 00 50 00 03", "0B 03 06 0D0A 1113 1AFF");
        var valve = Connect();
        valve.WriteRegisters(ModbusTable.Holding, 0x50, [0x0D0A, 0x1113, 0x1AFF]);
        Assert.Equal(
            [0x0D0A, 0x1113, 0x1AFF],
            valve.ReadRegisters(ModbusTable.Holding, 0x50, 3).Select(register => register.Value)
        );
    }

    [Theory]
    [InlineData(9600, 0, 4.01)]
    [InlineData(19200, 0, 2.005)]
    [InlineData(9600, 25, 25)]
    public void The_silence_is_kept_from_another_units_last_byte(int baudRate, int extraMs, double leastMs)
    {
        _port
            .AnswerAsValve("0C")
            .Expect(Hex(Ask), new Burst(Hex(Good), Ms(30)))
            .Answer("0C 04 00 00 00 01", "0C 04 02 06 00");
        Ampv At(int address) =>
            Connect(options => (options.Address, options.BaudRate, options.Silence) = (address, baudRate, Ms(extraMs)));
        var (first, second) = (At(11), At(12));
        Assert.Equal((0x0180, 0x0600), (Read(first), Read(second)));
        Assert.InRange(_port.Sent[^1].At - _port.Sent[^2].At - Ms(30), Ms(leastMs), Ms(leastMs + 0.01));
    }

    [Fact]
    public void A_long_reply_is_given_its_wire_time()
    {
        _port.Expect(
            AmpvScript.Frame("0B 03 00 00 00 7D"),
            new Burst(ModbusFrame.Seal([0x0B, 3, 250, .. new byte[250]]), Ms(350))
        );
        Assert.Equal(
            125,
            Connect(options => options.Timeout = Ms(100)).ReadRegisters(ModbusTable.Holding, 0, 125).Count
        );
    }

    [Theory]
    [InlineData("0B 83 02")]
    [InlineData("0B 03 1A 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000")]
    [InlineData("0B 03 1A 000B 2580 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000 0000")]
    public void Another_Modbus_device_is_not_taken_for_a_valve(string reply) =>
        Fails(FluidError.WrongDevice, () =>
            new ScriptedPort().Answer("0B 03 00 00 00 0D", reply).Connect<Ampv>(DeviceType.Ampv)
        );

    private static int Read(Ampv valve, ModbusTable table = ModbusTable.Input, int register = 0) =>
        valve.ReadRegisters(table, register).Single().Value;

    private Ampv Connect(Action<ConnectionOptions>? configure = null) =>
        _port.Connect<Ampv>(DeviceType.Ampv, configure);
}
