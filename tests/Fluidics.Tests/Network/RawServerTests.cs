using System.Net;
using System.Net.Sockets;
using Fluidics.Elveflow;
using Fluidics.Lines;

namespace Fluidics.Tests.Network;

public class RawServerTests
{
    private static readonly TimeSpan Ample = TimeSpan.FromSeconds(30);

    [Theory]
    [InlineData("tcp://pumproom")]
    [InlineData("tcp://pumproom:0")]
    [InlineData("tcp://pumproom:65536")]
    [InlineData("tcp://:4001")]
    [InlineData("tcp://pump room:4001")]
    [InlineData("tcp://me@pumproom:4001")]
    [InlineData("tcp://::1:4001")]
    [InlineData("rfc2217://pumproom:4001?timeout=3")]
    public void A_name_without_a_host_and_a_port_is_refused(string port)
    {
        var error = Assert.Throws<FluidException>(() => Endpoint.Parse(port));
        Assert.Equal(FluidError.InvalidArgument, error.Error);
        Assert.Contains("://pumproom:4001.", error.Message);
    }

    [Theory]
    [InlineData("TCP://PumpRoom:4001/", "tcp://pumproom:4001")]
    [InlineData("tcp://localhost:04001", "tcp://127.0.0.1:4001")]
    [InlineData("rfc2217://[FE80::1]:23", "rfc2217://[fe80::1]:23")]
    public void Spellings_of_one_server_are_one_port(string port, string key) =>
        Assert.Equal(key, Endpoint.Parse(port).Key);

    [Fact]
    public void A_port_where_nothing_listens_is_not_found()
    {
        using var bound = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        bound.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var error = Assert.Throws<FluidException>(() => Connect(bound.LocalEndPoint.ToString()));
        Assert.Equal(FluidError.PortNotFound, error.Error);
        Assert.Contains("refused the connection", error.Message);
    }

    [Theory]
    [InlineData(SocketError.HostNotFound, FluidError.PortNotFound, "host name pumproom was not found")]
    [InlineData(SocketError.TimedOut, FluidError.PortNotFound, "pumproom:4001 cannot be reached")]
    [InlineData(SocketError.AccessDenied, FluidError.PortAccessDenied, "firewall")]
    public void Each_failure_to_connect_has_its_own_words(SocketError cause, FluidError kind, string words)
    {
        var error = SocketLine.Explain(new ServerAddress("pumproom", 4001), new SocketException((int)cause));
        Assert.Equal(kind, error.Error);
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void A_close_in_mid_reply_is_a_lost_connection_and_the_next_call_mends_it()
    {
        using var server = new ScriptedServer(peer =>
            peer.PlayValveHub(request =>
            {
                var isCut = peer.Number == 0 && request == "<VALVE?:4\n";
                peer.Send(isCut ? ">VALVE?|00|0" : "");
                return isCut;
            })
        );
        using var hub = Connect(server.Address);

        Assert.Equal(FluidError.ConnectionLost, Assert.Throws<FluidException>(() => ReadValve(hub)).Error);
        Assert.Equal(DeviceState.Lost, hub.State);
        Assert.Single(server.Peers);
        Assert.Equal("04, 01", ReadValve(hub));
    }

    [Fact]
    public void A_change_that_the_server_hangs_up_on_is_never_sent_again()
    {
        using var server = new ScriptedServer(peer => peer.PlayValveHub(request => request.Contains('!')));
        using var hub = Connect(server.Address);

        var error = Assert.Throws<FluidException>(() => hub.Invoke("VALVE", isWrite: true, ["4", "1"]));
        ReadValve(hub);

        Assert.Equal(FluidError.ConnectionLost, error.Error);
        Assert.Contains("may have run", error.Message);
        Assert.DoesNotContain("!", server.Peers[1].HeardText);
    }

    [Fact]
    public void An_idle_close_is_mended_before_anything_is_sent()
    {
        using var server = new ScriptedServer(peer => peer.PlayValveHub());
        using var hub = Connect(server.Address);
        server.Peers[0].Send("Idle timeout\r\n");
        server.Peers[0].Close();

        Assert.Equal("04, 01", ReadValve(hub));
        Assert.Equal("<_IDN_?\n<DEVSN?\n<FIRMV?\n<VALVE?:4\n", server.Peers[1].HeardText);
        Assert.Single(hub.GetTrace(), entry => entry.Text == "<VALVE?:4");
    }

    [Theory]
    [InlineData("Port already in use\r\n", "'Port already in use'")]
    [InlineData("Device open failure: No such file\r\n", "'Device open failure: No such file'")]
    public void What_a_server_says_before_it_hangs_up_is_in_the_error(string text, string quoted)
    {
        using var server = new ScriptedServer(peer => peer.Send(text));
        Assert.Contains(quoted, Assert.Throws<FluidException>(() => Connect(server.Address)).Message);
    }

    [Fact]
    public void Its_words_are_in_the_error_too_when_they_come_after_a_request()
    {
        using var server = new ScriptedServer(peer =>
            peer.PlayValveHub(_ =>
            {
                peer.Send("Port already in use\r\n");
                return true;
            })
        );
        var error = Assert.Throws<FluidException>(() => Connect(server.Address));
        Assert.Equal(FluidError.ConnectionLost, error.Error);
        Assert.Contains("'Port already in use'", error.Message);
    }

    [Fact]
    public void A_banner_is_never_a_reply()
    {
        var line = new ServerLine(new ChunkLine("Welcome\r\n", ">_IDN_?|00|", "VALVE_HUB_\n"), null);
        line.SkipBanner(CancellationToken.None);
        Assert.Equal(0, line.Read(new byte[64], 0, 64, TimeSpan.Zero));
    }

    [Fact]
    public void A_device_works_behind_a_banner()
    {
        using var server = new ScriptedServer(peer =>
        {
            peer.Send("\r\nser2net port 4001 device /dev/ttyUSB0 [230400 N81]\r\n>VALVE?|00|04:00\n");
            peer.PlayValveHub();
        });
        using var hub = Connect(server.Address);
        Assert.Equal("04, 01", ReadValve(hub));
    }

    [Fact]
    public void Raw_bytes_pass_untouched_both_ways()
    {
        byte[] data = [0xFF, 0xFF, 0x0D, 0x00, 0x0D, 0x0A, 0x11, 0x13, 0xFF];
        using var server = new ScriptedServer(peer =>
        {
            while (true)
            {
                peer.Send(peer.Next());
            }
        });
        using var line = Endpoint.Parse($"tcp://{server.Address}").Open(new LineSettings(9600), CancellationToken.None);

        line.Write(data);

        Assert.Equal(data, ChunkLine.Take(line, data.Length));
        Assert.Equal("FF FF 0D 00 0D 0A 11 13 FF", server.Peers[0].Heard);
    }

    [Theory]
    [InlineData("FF FB 03 FF FD 00", true)]
    [InlineData("FF FD 2C", true)]
    [InlineData("FF 02 30 60 03 51", false)]
    [InlineData("FF FF FF", false)]
    public void A_telnet_server_is_told_from_noise_by_its_first_bytes(string hex, bool isTelnet) =>
        Assert.Equal(isTelnet, Telnet.IsNegotiation(Convert.FromHexString(hex.Replace(" ", ""))));

    private static ValveHub Connect(string address) =>
        (ValveHub)
            FluidDevice.Connect(
                new ConnectionOptions(DeviceType.ValveHub) { Port = $"tcp://{address}", Timeout = Ample }
            );

    private static string ReadValve(ValveHub hub) => hub.Invoke("VALVE", isWrite: false, ["4"]).Values.ToString();
}
