using CsCheck;
using Fluidics.Lines;
using Fluidics.Xavitech;

namespace Fluidics.Tests.Xavitech;

/// <summary>
/// What the codec makes of one burst of bytes. A reply that has to come twice is marked with a question mark.
/// </summary>
public class PumpReplyTests
{
    [Theory]
    [InlineData("88 13 9B", "88 13")]
    [InlineData("00 00 00", "00 00")]
    [InlineData("FF 01 00", "FF 01")]
    [InlineData("00 88 13 9B", "88 13?")]
    [InlineData("88 13 9B FF", "88 13?")]
    [InlineData("FF 01 00 01", null)]
    [InlineData("00 00 00 00", null)]
    [InlineData("88 13 9B 88 13 9B", null)]
    [InlineData("88 13 9C", null)]
    [InlineData("88 13", null)]
    public void A_read_needs_exactly_one_alignment(string burst, string? expected) =>
        Assert.Equal(expected, Hear(Read(2), Hex(burst)));

    [Theory]
    [InlineData("FF 00 FF", "FF 00")]
    [InlineData("FF 00 FF FF", "FF 00?")]
    [InlineData("FF 01 00 01", "01 00?")]
    [InlineData("FF 01 00", null)]
    public void A_max_current_also_needs_its_second_byte_to_be_zero(string burst, string? expected) =>
        Assert.Equal(
            expected,
            Hear(new ReadRequest(PumpFrame.Read(default, XavitechMemory.Ram, 570, 2), isOneByteValue: true), Hex(burst))
        );

    [Theory]
    [InlineData("DD", "DD")]
    [InlineData("DD 00 DD", "DD")]
    [InlineData("42 00 42", "42")]
    [InlineData("42", "42?")]
    [InlineData("00", "00?")]
    [InlineData("FF DD", "DD?")]
    [InlineData("42 FF", "42?")]
    [InlineData("4F 4B 0D 0A DD", "DD?")]
    [InlineData("FF DD 00 DD", "DD?")]
    [InlineData("DD 01 DD", null)]
    [InlineData("41 42", null)]
    public void The_firmware_is_one_byte_or_three(string burst, string? expected) =>
        Assert.Equal(expected, Hear(new FirmwareRequest(PumpFrame.Firmware(default)), Hex(burst)));

    [Theory]
    [InlineData("A5", "", "")]
    [InlineData("00 A5 FF", "", "")]
    [InlineData("A5 A5", "", "")]
    [InlineData("4F 4B A5", "?", null)]
    [InlineData("A5 5A", null, null)]
    [InlineData("5A 65 72 6F", null, null)]
    [InlineData("A4", null, null)]
    public void A_write_is_done_only_on_a_clear_A5(string burst, string? setting, string? action)
    {
        Assert.Equal(setting, Hear(Write(Effect.Setting), Hex(burst)));
        Assert.Equal(action, Hear(Write(Effect.Action), Hex(burst)));
    }

    [Fact]
    public void A_5A_is_a_refusal_with_its_code()
    {
        var error = Assert.Throws<FluidException>(() => Hear(Write(Effect.Setting), [0x5A]));
        Assert.Equal((FluidError.DeviceRefused, "5A"), (error.Error, error.DeviceCode));
    }

    [Fact]
    public void An_echo_that_the_bus_does_not_expect_is_never_a_value()
    {
        // Its only alignment is 01 00 01.
        var frame = PumpFrame.Read(new(0x030501, 0), XavitechMemory.Ram, 382, 2);
        Assert.Null(Hear(new ReadRequest(frame), frame.Bytes));
    }

    [Fact]
    public void A_valid_reply_is_read_whole_and_no_part_of_it_is() =>
        CodecProperties.ForAll(
            Gen.Byte.Array[1, 64],
            data =>
            {
                byte[] reply = [.. data, (byte)data.Sum(value => value)];
                Assert.Equal(ByteString.Hex(data), Hear(Read(data.Length), reply));
                CodecProperties.CutsAnywhere(() => Read(data.Length), reply);
            },
            count: 60
        );

    [Fact]
    public void Noise_around_a_reply_never_gives_another_value() =>
        CodecProperties.ForAll(Gen.Select(Noise(), Gen.OneOf(Gen.Byte, Gen.Byte[0, 2]).Array[1, 3], Noise()), sample =>
        {
            var (before, data, after) = sample;
            var heard = Hear(Read(data.Length), [.. before, .. data, (byte)data.Sum(value => value), .. after]);
            Assert.True(heard is null || heard.TrimEnd('?') == ByteString.Hex(data), heard);
        });

    [Fact]
    public void Random_bytes_throw_nothing_but_our_own_errors() =>
        CodecProperties.ForAll(Gen.Byte.Array[1, 90], bytes =>
        {
            Action[] uses =
            [
                () => Hear(Read(1 + (bytes[0] % 64)), bytes),
                () => Hear(Write(Effect.Setting), bytes),
                () => Hear(new FirmwareRequest(PumpFrame.Firmware(default)), bytes),
                () => PumpFrame.Parse(bytes),
            ];
            Assert.All(uses, use => Assert.True(Record.Exception(use) is null or FluidException));
            Assert.All(Enum.GetValues<TraceDirection>(), direction =>
                Assert.NotEmpty(new XavitechFamily().Describe(direction, bytes))
            );
        });

    private static Gen<byte[]> Noise() => Gen.OneOf(Gen.Byte, Gen.Const((byte)0x00), Gen.Const((byte)0xFF)).Array[0, 4];

    private static ReadRequest Read(int count) => new(PumpFrame.Read(default, XavitechMemory.Ram, 382, count));

    private static WriteRequest Write(Effect effect) =>
        new(PumpFrame.Write(default, XavitechMemory.Ram, 122, [220, 0]), effect);

    /// <summary>Feeds the burst a byte at a time, then lets the line fall quiet.</summary>
    private static string? Hear(PumpRequest request, byte[] burst)
    {
        var reception = new Reception();
        reception.Start(request, request.Encode(0), EchoMode.Off);
        foreach (var value in burst)
        {
            reception.Buffer[reception.Count] = value;
            reception.Added(1);
            Assert.Equal(ScanKind.AwaitQuiet, reception.Examine(isQuiet: false).Kind);
        }

        var reply = reception.Examine(isQuiet: true) is { Kind: ScanKind.Reply } scan
            ? request.Decode(reception.Split(scan.Length).Reply)
            : null;
        return reply is null ? null : ByteString.Hex(reply.Data) + (reply.IsDoubtful ? "?" : "");
    }
}
