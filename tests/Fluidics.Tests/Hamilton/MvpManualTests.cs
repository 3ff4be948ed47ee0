using Fluidics.Hamilton;
using Fluidics.Lines;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Hamilton;

/// <summary>The manual's own bytes, against the codec, the driver and the simulator in turn.</summary>
public sealed class MvpManualTests
{
    [Theory]
    [InlineData("ZR", false, "02 31 31 5A 52 03 09")]
    [InlineData("IR", false, "02 31 31 49 52 03 1A")] // Example 2 of 4.3.3 prints other checksums, which do not fit.
    [InlineData("IR", true, "02 31 39 49 52 03 12")]
    public void Standard_commands_are_those_of_section_4_3(string command, bool isRepeat, string frame) =>
        Assert.Equal(Hex(frame), MvpFrames.Standard(MvpFrames.AddressOf(0), 1, isRepeat, command));

    [Fact]
    public void Addresses_and_sequence_characters_are_those_of_tables_4_2_and_4_5()
    {
        static string Row(Func<int, byte> address) =>
            string.Concat(Enumerable.Range(0, 16).Select(unit => (char)address(unit)));
        static string Numbers(bool isRepeat) =>
            string.Concat(
                Enumerable.Range(1, 7).Select(number => (char)MvpFrames.Standard(0x31, number, isRepeat, "Q")[2])
            );

        Assert.Equal("123456789:;<=>?@", Row(MvpFrames.AddressOf));
        Assert.Equal("AACCEEGGIIKKMMOO", Row(unit => MvpFrames.AddressOf(unit, MvpBroadcast.Pair)));
        Assert.Equal("QQQQUUUUYYYY]]]]", Row(unit => MvpFrames.AddressOf(unit, MvpBroadcast.Quad)));
        Assert.Equal(new string('\x5F', 16), Row(unit => MvpFrames.AddressOf(unit, MvpBroadcast.All)));
        Assert.Equal(("1234567", "9:;<=>?"), (Numbers(false), Numbers(true)));
    }

    [Theory]
    [InlineData('@', '`', MvpError.None)]
    [InlineData('A', 'a', MvpError.InitializationError)]
    [InlineData('B', 'b', MvpError.InvalidCommand)]
    [InlineData('C', 'c', MvpError.InvalidOperand)]
    [InlineData('D', 'd', MvpError.InvalidSequence)]
    [InlineData('F', 'f', MvpError.EepromFailure)]
    [InlineData('J', 'j', MvpError.ValveOverload)]
    [InlineData('O', 'o', MvpError.Busy)]
    public void Status_bytes_are_those_of_table_4_3(char busy, char ready, MvpError error)
    {
        MvpFrames.ScanReply(Ascii($"/0{busy}\x03\r\n"), isStandard: false, out var first);
        MvpFrames.ScanReply(Ascii($"/0{ready}\x03\r\n"), isStandard: false, out var second);
        Assert.Equal((new MvpAnswer(true, error), new MvpAnswer(false, error)), (first, second));
    }

    [Fact]
    public void The_driver_repeats_a_lost_command_as_in_example_2()
    {
        var port = new ScriptedPort()
            .ExpectHex("02 31 31 26 03 27", "02 30 60 56 31 03 36")
            .ExpectHex("02 31 32 3F 03 3D", "02 30 63 03 52");
        using var mvp = port.Connect<Mvp>(DeviceType.Mvp);
        foreach (var status in new[] { "33 51 03 52", "34 51 03 55", "35 51 03 54", "36 51 03 57" })
        {
            port.ExpectHex("02 31 " + status, "FF 02 30 60 03 51");
            mvp.Invoke("Q");
        }

        port.ExpectHex("02 31 37 51 03 56", "02 30 60 03 51")
            .ExpectHex("02 31 31 49 52 03 1A")
            .ExpectHex("02 31 39 49 52 03 12", "02 30 40 03 71");
        Assert.True(mvp.Invoke("IR", wait: MvpBench.NoWait).IsBusy);
        Assert.Equal("V1", mvp.Firmware);
        port.AssertDone();
    }

    [Fact]
    public void The_driver_moves_in_Terminal_by_the_flow_of_section_4_2_3()
    {
        var port = new ScriptedPort()
            .ExpectText("/;&\r", "/0`V1\x03\r\n")
            .ExpectText("/;?\r", "/0c\x03\r\n")
            .ExpectText("/;?25000\r", "/0`045\x03\r\n")
            .ExpectText("/;?21000\r", "\xFF/0`3\x03\r\n")
            .ExpectText("/;h25003R\r", "/0@\x03\r\n")
            .ExpectText("/;Q\r", "/0@\x03\r\n")
            .ExpectText("/;Q\r", "/0`\x03\r\n")
            .ExpectText("/;?24000\r", "/0`3\x03\r\n");
        using var mvp = port.Connect<Mvp>(DeviceType.Mvp, options =>
            (options.Protocol, options.Address) = (WireProtocol.Terminal, 10)
        );
        mvp.MoveTo(3, MvpDirection.Counterclockwise);

        port.AssertDone();
        Assert.InRange(port.Sent[5].At - port.Sent[4].At, Ms(315 * 250 / 120.0), Ms((315 * 250 / 120.0) + 25));
        Assert.InRange(port.Sent[6].At - port.Sent[5].At, Ms(100), Ms(110));
    }

    [Fact]
    public void The_simulator_answers_examples_1_and_2()
    {
        using var bench = new Bench(DeviceType.Mvp);
        var unit = bench.Unit<SimulatedMvp>();
        unit.SendsFFInStandard = false;
        Assert.Equal("02 30 40 03 71", bench.RawHex("02 31 31 5A 52 03 09"));
        bench.Simulator.Advance(Ms(1000));
        Assert.Equal("02 30 60 03 51", bench.RawHex("02 31 32 51 03 53"));

        // The checksum that the manual prints is corrupt, as its story needs.
        Assert.Equal("", bench.RawHex("02 31 31 49 52 03 21"));
        Assert.StartsWith("02 30", bench.RawHex("02 31 39 49 52 03 12"), StringComparison.Ordinal);
        Assert.StartsWith("02 30", bench.RawHex("02 31 39 49 52 03 12"), StringComparison.Ordinal);
        Assert.Equal(1, unit.MoveCount);
    }

    [Fact]
    public void The_simulator_takes_what_public_clients_send()
    {
        using var bench = new Bench(DeviceType.Mvp);
        Assert.Equal("/0@\x03\r\n", bench.RawText("/1h30001h21003h20000R\r\n"));
        bench.Simulator.Advance(Ms(1000));
        Assert.Equal("/0`\x03\r\n", bench.RawText("/1QR\r\n"));
        Assert.Equal("/0`1\x03\r\n", bench.RawText("/1?24000R\r\n"));

        // One sequence number for everything, with no repeat bit.
        Assert.Equal("FF 02 30 40 03 71", bench.RawHex("02 31 31 49 32 52 03 28"));
        Assert.Equal("FF 02 30 40 03 71", bench.RawHex("02 31 31 49 33 52 03 29"));
        Assert.Equal(3, bench.Unit<SimulatedMvp>().Position);
    }

    [Theory]
    [InlineData("/1WR\r", "/0b\x03\r\n")]
    [InlineData("/1M4R\r", "/0c\x03\r\n")]
    [InlineData("/1?99\r", "/0c\x03\r\n")]
    [InlineData("/1I1RI2R\r", "/0d\x03\r\n")]
    [InlineData("/1I2R\r", "/0a\x03\r\n")]
    [InlineData("/1?22\r", "/0`255\x03\r\n")]
    [InlineData("/2Q\r", "")]
    [InlineData("/_J1R\r", "")]
    public void The_simulator_is_as_strict_as_the_manual(string request, string reply)
    {
        using var bench = new Bench(DeviceType.Mvp);
        Assert.Equal(reply, bench.RawText(request));
    }

    [Fact]
    public void The_simulator_hears_only_its_baud_rate_and_refuses_a_bad_sequence_or_a_flood()
    {
        using var bench = new Bench(DeviceType.Mvp);
        Assert.Empty(bench.Raw(Ascii("/1Q\r"), new LineSettings(38400)));
        Assert.Equal("FF 02 30 64 03 55", bench.RawHex("02 31 30 51 03 51"));
        Assert.Equal("/0o\x03\r\n", bench.RawText($"/1{new string('B', 100_000)}R\r"));
    }

    [Theory]
    [InlineData("02 30 60 53 03 02")]
    [InlineData("02 30 60 52 03 03")]
    [InlineData("02 30 60 5C 03 0D")]
    [InlineData("FF 02 30 60 5B 03 0A")]
    public void A_checksum_can_be_STX_ETX_CR_or_LF(string reply) =>
        CodecProperties.CutsAnywhere(() => Request(MvpQuery.Firmware, new MvpSequence()), Hex(reply));

    [Theory]
    [InlineData("J3^255M26R", 0x0D)]
    [InlineData("J3^255M21R", 0x0A)]
    [InlineData("J3^255M29R", 0x02)]
    [InlineData("J3^255M28R", 0x03)]
    public void The_simulator_takes_those_checksums_too(string command, byte checksum)
    {
        var frames =
            from unit in Enumerable.Range(0, 16)
            from number in Enumerable.Range(1, 7)
            from tail in new[] { "", "G1", "J3", "g", "M5" }
            select (
                unit,
                Bytes: MvpFrames.Standard(
                    MvpFrames.AddressOf(unit),
                    number,
                    false,
                    command.Replace("R", tail + "R", StringComparison.Ordinal)
                )
            );
        var frame = frames.First(candidate => candidate.Bytes[^1] == checksum);
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [frame.unit]);
        Assert.Equal(Hex("FF 02 30 40 03 71"), bench.Raw(frame.Bytes));
        Assert.Equal(3, bench.Unit<SimulatedMvp>().Outputs);
    }

    [Theory]
    [InlineData(true, "FF 02 30 60 33 31 35 03 66")]
    [InlineData(false, "2F 30 60 33 31 35 03 0D 0A")]
    [InlineData(false, "FF 2F 30 60 33 31 35 03 0D 0A")]
    public void The_codec_survives_any_cut_and_any_noise(bool isStandard, string reply)
    {
        MvpRequest Angle() => Request(MvpQuery.Angle, isStandard ? new MvpSequence() : null);
        CodecProperties.CutsAnywhere(Angle, Hex(reply));
        CodecProperties.SurvivesNoise(Angle, Hex(reply), DeviceFamily.Of(DeviceType.Mvp).Describe);
        Assert.Equal(315, Angle().Decode(Hex(reply)).Number);
    }

    [Fact]
    public void No_flipped_bit_in_a_Standard_reply_gives_another_value()
    {
        var reply = Hex("02 30 60 33 31 35 03 66");
        for (var bit = 0; bit < reply.Length * 8; bit++)
        {
            byte[] damaged = [.. reply];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Null(CodecProperties.Feed(Request(MvpQuery.Angle, new MvpSequence()), damaged));
        }
    }

    private static MvpRequest Request(MvpQuery query, MvpSequence? sequence) =>
        new(0, query.Text, Effect.Query, sequence, query.Accepts);
}
