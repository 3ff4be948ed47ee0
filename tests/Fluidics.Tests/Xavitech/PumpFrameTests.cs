using Fluidics.Lines;
using Fluidics.Xavitech;

namespace Fluidics.Tests.Xavitech;

public class PumpFrameTests
{
    [Fact]
    public void The_manuals_frames_are_built_byte_for_byte()
    {
        Assert.Equal([0, 0, 0, 0, 192, 0, 1, 0, 0, 193], PumpFrame.Firmware(default).Bytes);
        Assert.Equal(
            [0, 0, 0, 0, 1, 71, 129, 1, 0, 202],
            PumpFrame.Write(default, XavitechMemory.Ram, 327, [1, 0]).Bytes
        );
        Assert.Equal([0, 0, 0, 0, 2, 58, 1, 0, 0, 61], PumpFrame.Read(default, XavitechMemory.Ram, 570, 2).Bytes);
        Assert.Equal([0, 0, 0, 0, 64, 9, 1, 0, 0, 74], PumpFrame.Read(default, XavitechMemory.Eeprom, 9, 2).Bytes);
        Assert.Equal([0, 0, 0, 0, 128, 0, 1, 0, 0, 129], PumpFrame.Reset(default).Bytes);
    }

    [Fact]
    public void The_serial_number_goes_high_byte_first_and_counts_in_the_sum() =>
        Assert.Equal(
            "12 34 56 07 7F FF 00 00 21",
            ByteString.Hex(PumpFrame.Read(new(0x123456, 7), XavitechMemory.Eeprom, 16383, 1).Bytes)
        );

    [Theory]
    [InlineData(1, 0x00, 0x80)]
    [InlineData(64, 0x3F, 0xBF)]
    public void The_amount_is_one_less_than_the_count(int count, int read, int write)
    {
        Assert.Equal(
            [0, 0, 0, 0, 0, 0, (byte)read, .. new byte[count], (byte)read],
            PumpFrame.Read(default, XavitechMemory.Ram, 0, count).Bytes
        );
        Assert.Equal(
            [0, 0, 0, 0, 0, 0, (byte)write, .. new byte[count], (byte)write],
            PumpFrame.Write(default, XavitechMemory.Ram, 0, new byte[count]).Bytes
        );
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 65)]
    [InlineData(-1, 1)]
    [InlineData(16384, 1)]
    [InlineData(16383, 2)]
    public void What_does_not_fit_a_frame_is_refused(int offset, int count)
    {
        Assert.Equal(
            FluidError.InvalidArgument,
            Assert.Throws<FluidException>(() => PumpFrame.Read(default, XavitechMemory.Ram, offset, count)).Error
        );
        Assert.Equal(
            FluidError.InvalidArgument,
            Assert
                .Throws<FluidException>(() => PumpFrame.Write(default, XavitechMemory.Ram, offset, new byte[count]))
                .Error
        );
    }

    [Theory]
    [InlineData("00 00 00", "at least 9")]
    [InlineData("00 00 00 00 02 3A 01 00 00 3E", "add up to 3D")]
    [InlineData("00 00 00 00 02 3A 01 00 3D", "announces 2 data bytes and it has 1")]
    [InlineData("00 00 00 00 02 3A 41 00 00 7D", "neither a read nor a write")]
    [InlineData("00 00 00 00 3F FF 01 00 00 3F", "past the last address")]
    [InlineData("00 00 00 00 C0 00 81 00 00 41", "neither RAM nor EEPROM")]
    [InlineData("00 00 00 00 00 7A 81 00 00 FB 00 00 00 00 00 25 81 00 00 A6", "announces 2 data bytes and it has 12")]
    public void A_bad_frame_is_refused_with_its_cause(string frame, string cause) =>
        Assert.Contains(cause, Assert.Throws<FluidException>(() => PumpFrame.Parse(Hex(frame))).Message);

    [Theory]
    [InlineData("00 00 00 00 40 09 81 64 00 2E", true)]
    [InlineData("00 00 00 00 01 47 81 01 00 CA", true)]
    [InlineData("00 00 00 00 01 45 82 00 00 01 C9", true)]
    [InlineData("00 00 00 00 01 47 81 00 00 C9", false)]
    [InlineData("00 00 00 00 40 09 01 00 00 4A", false)]
    [InlineData("00 00 00 00 00 7A 81 DC 00 D7", false)]
    public void A_write_to_the_EEPROM_or_over_its_lock_is_known(string frame, bool expected) =>
        Assert.Equal(expected, PumpFrame.Parse(Hex(frame)).TouchesEeprom);

    [Theory]
    [InlineData(TraceDirection.Sent, "00 00 00 00 01 7E 81 88 13 9B", "write 88 13 to RAM 382 (stroke delay)")]
    [InlineData(
        TraceDirection.Sent,
        "00 00 00 05 40 09 01 00 00 4F",
        "NetID 5: read 2 bytes of EEPROM 9 (stored max current)"
    )]
    [InlineData(TraceDirection.Sent, "00 00 00 00 80 00 01 00 00 81", "reset")]
    [InlineData(TraceDirection.Received, "88 13 9B", "value 5000")]
    [InlineData(TraceDirection.Received, "5A", "write failed")]
    [InlineData(TraceDirection.Discarded, "88 13", "88 13")]
    public void The_trace_decodes_frames(TraceDirection direction, string bytes, string text) =>
        Assert.Equal(text, new XavitechFamily().Describe(direction, Hex(bytes)));
}
