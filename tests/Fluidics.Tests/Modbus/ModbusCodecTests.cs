using CsCheck;
using Fluidics.Lines;
using Fluidics.Modbus;
using Fluidics.Simulation.Modbus;

namespace Fluidics.Tests.Modbus;

public sealed class ModbusCodecTests
{
    private static readonly DeviceFamily Family = DeviceFamily.Of(DeviceType.Ampv);

    public static TheoryData<int, string> Replies =>
        new()
        {
            { 4, "0B 04 02 01 80 21 01" },
            { 4, "0B 84 02 E2 C3" },
            { 3, "0B 03 02 00 F3 60 00" },
            { 1, ByteString.Hex(ModbusFrame.Seal(0x0B, 1, 1, 1)) },
            { 2, ByteString.Hex(ModbusFrame.Seal(0x0B, 2, 1, 0)) },
            { 15, ByteString.Hex(ModbusFrame.Seal(0x0B, 15, 0, 0, 0, 1)) },
            { 16, ByteString.Hex(ModbusFrame.Seal(0x0B, 16, 0, 0, 0, 1)) },
        };

    [Theory]
    [MemberData(nameof(Replies))]
    public void A_reply_is_found_however_it_is_cut_and_noise_throws_nothing(int function, string reply)
    {
        CodecProperties.CutsAnywhere(() => Request(function), Hex(reply));
        CodecProperties.SurvivesNoise(() => Request(function), Hex(reply), Family.Describe);
    }

    [Theory]
    [MemberData(nameof(Replies))]
    public void No_reply_with_a_flipped_bit_is_accepted(int function, string reply)
    {
        for (var bit = 0; bit < Hex(reply).Length * 8; bit++)
        {
            var damaged = Hex(reply);
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Null(CodecProperties.Feed(Request(function), damaged));
        }
    }

    [Fact]
    public void Any_frame_with_a_good_CRC_can_be_described() =>
        CodecProperties.ForAll(
            Gen.Select(Gen.Int[0, 7].Select(i => Hex("01 02 03 04 05 0F 10 83")[i]), Gen.Byte[0, 9].Array[0, 12]),
            parts =>
                Assert.All(new[] { TraceDirection.Sent, TraceDirection.Received }, direction =>
                    Assert.NotEmpty(Family.Describe(direction, ModbusFrame.Seal([11, parts.Item1, .. parts.Item2])))
                )
        );

    [Fact]
    public void The_simulator_finds_a_request_after_any_noise_and_cut_anywhere() =>
        CodecProperties.ForAll(
            Gen.Select(Gen.Byte.Array[0, 400], Gen.Int[0, 13]),
            parts =>
            {
                var (listener, frame) = (new ModbusListener(), Hex("0B 10 00 24 00 02 04 00 2D 00 0A C1 92"));
                byte[][] found =
                [
                    .. listener.Take(parts.Item1),
                    .. listener.Take(frame[..parts.Item2]),
                    .. listener.Take(frame[parts.Item2..]),
                ];
                Assert.Equal(frame, found[^1]);
            },
            count: 200
        );

    [Fact]
    public void The_CRC_has_its_published_check_value() =>
        Assert.Equal([0x37, 0x4B], ModbusFrame.Seal(Ascii("123456789"))[^2..]);

    [Fact]
    public void Bits_are_packed_as_in_the_standards_example()
    {
        bool[] bits = [true, false, true, true, false, false, true, true, true, false];
        Assert.Equal([0xCD, 0x01], ModbusFrame.PackBits(bits));
        Assert.Equal(bits, ModbusFrame.UnpackBits([0xCD, 0x01], 0, 10));
    }

    [Theory]
    [InlineData(TraceDirection.Sent, "0B 04 00 03 00 03 40 A1", "unit 11: read input 0x03-0x05")]
    [InlineData(TraceDirection.Sent, "0B 0F 02 15 00 01 01 01 63 09", "unit 11: write coil 0x215 = 1")]
    [InlineData(
        TraceDirection.Sent,
        "0B 10 00 24 00 02 04 00 2D 00 0A C1 92",
        "unit 11: write holding 0x24-0x25 = 0x002D 0x000A"
    )]
    [InlineData(TraceDirection.Received, "0B 04 02 01 80 21 01", "unit 11: input = 0x0180")]
    [InlineData(TraceDirection.Received, "0B 84 02 E2 C3", "unit 11: exception 2 (illegal data address)")]
    [InlineData(TraceDirection.Discarded, "0B 04 02", "0B 04 02")]
    public void The_trace_puts_frames_in_words(TraceDirection direction, string frame, string text) =>
        Assert.Equal(text, Family.Describe(direction, Hex(frame)));

    private static ModbusRequest Request(int function) =>
        function < 15
            ? ModbusRequest.Read(11, (ModbusFunction)function, 0, 1)
            : ModbusRequest.Write(11, (ModbusFunction)function, 0, 1, function == 15 ? [1] : [0, 1], Effect.Setting);
}
