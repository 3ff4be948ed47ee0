using CsCheck;
using Fluidics.Lines;

namespace Fluidics.Tests.Network;

public class Rfc2217Tests
{
    private static readonly LineSettings Even = new(9600, LineParity.Even);

    [Fact]
    public void It_agrees_on_binary_mode_both_ways_and_sets_the_line()
    {
        using var server = Serve(new Habits());
        Open(server, new LineSettings(230400, LineParity.Even, LineStopBits.Two)).Dispose();
        server.Peers[0].AwaitClose();

        Assert.StartsWith(
            "FF FB 00 FF FD 00 FF FB 03 FF FD 03 FF FB 2C "
                + "FF FA 2C 01 00 03 84 00 FF F0 FF FA 2C 02 08 FF F0 FF FA "
                + "2C 03 03 FF F0 FF FA 2C 04 02 FF F0 FF FA 2C 05 01 FF F0",
            server.Peers[0].Heard
        );
    }

    [Fact]
    public void FF_is_doubled_on_the_wire_and_CR_NUL_is_left_alone()
    {
        byte[] data = [0x0B, 0xFF, 0xFF, 0x0D, 0x00, 0x0D, 0x0A, 0xFF];
        using var server = Serve(new Habits());
        using var line = Open(server, Even);

        line.Write(data);

        Assert.Equal(data, ChunkLine.Take(line, data.Length));
        Assert.EndsWith("FF F0 0B FF FF FF FF 0D 00 0D 0A FF FF", server.Peers[0].Heard);
    }

    [Fact]
    public void Data_is_the_same_wherever_the_packets_are_cut()
    {
        // Data, a doubled FF, a modem report with a doubled FF of its own, an option, a no-op, then CR NUL.
        const string Wire = "\x01\xFF\xFF\xFF\xFA\x2C\x6B\xFF\xFF\xFF\xF0\x02\xFF\xFB\x01\xFF\xF1\r\0\xFF\xFF";
        for (var first = 1; first < Wire.Length - 1; first++)
        {
            for (var second = first + 1; second < Wire.Length; second++)
            {
                using var line = new ServerLine(
                    new ChunkLine(Wire[..first], Wire[first..second], Wire[second..]),
                    new Telnet()
                );
                var buffer = new byte[64];
                var count = Enumerable
                    .Range(0, 3)
                    .Aggregate(0, (have, _) => have + line.Read(buffer, have, 32, TimeSpan.Zero));
                Assert.Equal("01 FF 02 0D 00 FF", ByteString.Hex(buffer.Take(count)));
            }
        }
    }

    [Fact]
    public void Any_data_survives_escaping_and_any_bytes_get_a_bounded_answer() =>
        Gen.OneOf(Gen.Byte, Gen.Byte[240, 255])
            .Array[0, 300]
            .Sample(
                bytes =>
                {
                    var wire = Telnet.Escape([.. bytes]);
                    Assert.Equal(bytes, wire.Take(new Telnet().Decode(wire, 0, wire.Length)));

                    var telnet = new Telnet();
                    telnet.Decode([.. bytes], 0, bytes.Length);
                    Assert.InRange(telnet.TakeOutput().Length, 0, bytes.Length);
                },
                seed: "0000000000aa",
                iter: 300,
                threads: 1
            );

    [Fact]
    public void A_server_that_acknowledges_every_option_again_starts_no_loop()
    {
        using var server = Serve(new Habits { Opening = "\xFF\xFB\x01\xFF\xFD\x18\xFF\xFB\0", Insists = true });
        using var line = Open(server, Even);
        line.Write([0x2A]);
        Assert.Equal([0x2A], ChunkLine.Take(line, 1));

        var options = server
            .Peers[0]
            .Heard.Split("FF ")
            .Where(part => part is ['F', >= 'B' and <= 'E', ..])
            .Select(part => part[..5]);
        Assert.Equal(["FB 00", "FB 03", "FB 2C", "FC 18", "FD 00", "FD 03", "FE 01"], options.Order());
    }

    [Fact]
    public void A_banner_is_dropped_and_an_unanswered_purge_is_tolerated()
    {
        using var server = Serve(
            new Habits { Opening = "Welcome\r\n", Answer = (command, value) => command > 4 ? null : value }
        );
        using var line = Open(server, Even);
        line.Write([0x2A]);
        Assert.Equal([0x2A], ChunkLine.Take(line, 1));
        Assert.Contains("FF FA 2C 0C 03 FF F0", server.Peers[0].Heard);
    }

    [Theory]
    [InlineData(1, "00004B00", "set the baud rate to 19200, not 9600")]
    [InlineData(2, "07", "set the data bits to 7, not 8")]
    [InlineData(3, "01", "set the parity to None, not Even")]
    [InlineData(4, "02", "set the stop bits to 2, not 1")]
    public void A_server_that_sets_something_else_is_a_clear_error(int changed, string hex, string words)
    {
        using var server = Serve(
            new Habits { Answer = (command, value) => command == changed ? Convert.FromHexString(hex) : value }
        );
        var error = Assert.Throws<FluidException>(() => Open(server, Even));
        Assert.Equal(FluidError.NotSupported, error.Error);
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void The_true_rate_of_the_servers_clock_is_close_enough()
    {
        using var server = Serve(
            new Habits { Answer = (command, value) => command == 1 ? [0x00, 0x00, 0x25, 0x8F] : value }
        );
        using var line = Open(server, Even);
        line.Write([0x2A]);
        Assert.Equal([0x2A], ChunkLine.Take(line, 1));
    }

    [Theory]
    [InlineData(0, "binary mode")]
    [InlineData(44, "does not speak RFC 2217")]
    public void A_server_that_refuses_an_option_is_not_used(byte option, string words)
    {
        using var server = Serve(new Habits { Refuses = option });
        var error = Assert.Throws<FluidException>(() => Open(server, Even));
        Assert.Equal(FluidError.NotSupported, error.Error);
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void A_raw_server_is_named_as_such()
    {
        using var server = new ScriptedServer(peer => peer.PlayValveHub());
        var endpoint = new Rfc2217Endpoint($"rfc2217://{server.Address}") { Patience = TimeSpan.FromMilliseconds(50) };
        Assert.Contains(
            $"use tcp://{server.Address}",
            Assert.Throws<FluidException>(() => endpoint.Open(Even, CancellationToken.None)).Message
        );
    }

    [Fact]
    public void A_server_that_stays_busy_is_quoted_and_one_that_comes_free_is_used()
    {
        using var server = new ScriptedServer(peer =>
        {
            if (peer.Number < 7)
            {
                peer.Send("\xFF\xFB\u0003Port already in use\r\n");
            }
            else
            {
                Play(peer, new Habits());
            }
        });

        var error = Assert.Throws<FluidException>(() => Open(server, Even));
        Assert.Equal(FluidError.PortBusy, error.Error);
        Assert.Contains("said 'Port already in use'", error.Message);

        Open(server, Even).Dispose();
        Assert.Equal(8, server.Peers.Length);
    }

    [Fact]
    public void A_cancelled_negotiation_ends_and_frees_the_server()
    {
        using var cancel = new CancellationTokenSource();
        using var server = new ScriptedServer(peer =>
        {
            peer.Next();
            cancel.Cancel();
            peer.PlayValveHub();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Open(server, Even, cancel.Token));
        server.Peers[0].AwaitClose();
    }

    private static ILine Open(ScriptedServer server, LineSettings settings, CancellationToken cancel = default) =>
        new Rfc2217Endpoint($"rfc2217://{server.Address}") { Patience = TimeSpan.FromMinutes(1) }.Open(
            settings,
            cancel
        );

    private static ScriptedServer Serve(Habits habits) => new(peer => Play(peer, habits));

    /// <summary>A server whose serial port has its output wired to its input.</summary>
    private static void Play(ScriptedServer.Peer peer, Habits habits)
    {
        peer.Send(habits.Opening);
        while (true)
        {
            var value = peer.Next();
            var verb = value == 0xFF ? peer.Next() : 0;
            if (verb is >= 0xFB and <= 0xFE)
            {
                var option = peer.Next();
                var isYes = habits.Insists || (verb is 0xFB or 0xFD && option != habits.Refuses);
                peer.Send(0xFF, (byte)((verb <= 0xFC ? 0xFD : 0xFB) + (isYes ? 0 : 1)), option);
            }
            else if (verb == 0xFA)
            {
                List<byte> body = [];
                while (body is not [.., 0xFF, 0xF0])
                {
                    body.Add(peer.Next());
                }

                peer.Send(
                    habits.Answer(body[1], [.. body[2..^2]]) is { } answer
                        ? [0xFF, 0xFA, 0x2C, (byte)(body[1] + 100), .. answer, 0xFF, 0xF0]
                        : []
                );
            }
            else
            {
                peer.Send(value == 0xFF ? [0xFF, 0xFF] : [value]);
            }
        }
    }

    private sealed record Habits
    {
        public string Opening { get; init; } = "";

        public bool Insists { get; init; }

        public byte? Refuses { get; init; }

        public Func<byte, byte[], byte[]> Answer { get; init; } = (_, value) => value;
    }
}
