using System.Net;
using System.Net.Sockets;
using Fluidics.Discovery;
using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests.Network;

public class Ser2netTests
{
    private static readonly TimeSpan Ample = TimeSpan.FromSeconds(20);

    public static TheoryData<string> Schemes => ["tcp", "rfc2217"];

    // Each changes the unit. The pump also reports its max current of 255, which puts FF bytes in its replies.
    public static IEnumerable<object[]> Changes =>
        from scheme in new[] { "tcp", "rfc2217" }
        from change in new object[][]
        {
            [DeviceType.ValveHub, "On", "1 4"],
            [DeviceType.ControlCenter, "On", "2"],
            [DeviceType.Mvp, "Command", "ZR"],
            [DeviceType.Ampv, "Mode", "Circulation"],
            [DeviceType.Xavitech, "StrokeDelay", "65535"],
        }
        select (object[])[scheme, .. change];

    [Ser2netTheory]
    [MemberData(nameof(Changes))]
    public void Each_family_is_changed_and_read_back(string scheme, DeviceType type, string action, string value)
    {
        using var simulator = Start(type);
        using var server = new Ser2net(scheme, simulator.Port, @"ser2net port \\p\\r\\n");
        using var device = Connect(type, server.Port);
        var unit = simulator.Devices[0];
        var (state, summary) = (unit.Look(() => unit.Fingerprint), device.GetSummary().Summary);

        DeviceFamily.Of(type).ParseAction(action, value, Labels.None).Run(device, CancellationToken.None);

        Assert.NotEqual(state, unit.Look(() => unit.Fingerprint));
        Assert.NotEqual(summary, device.GetSummary().Summary);
        Assert.Equal(0, device.Link.Statistics.Resends);
    }

    [Ser2netTheory]
    [MemberData(nameof(Schemes))]
    public void Every_byte_value_passes_both_ways(string scheme)
    {
        byte[] data = [.. Enumerable.Range(0, 256).Select(value => (byte)value), 0xFF, 0xFF, 0x0D, 0x00, 0x0D, 0x0A];
        using var terminal = new PseudoTerminal(null);
        using var server = new Ser2net(scheme, terminal.Name);
        using var line = Endpoint.Parse(server.Port).Open(new LineSettings(38400), CancellationToken.None);

        line.Write(data);
        var (arrived, buffer) = (new List<byte>(), new byte[1024]);
        Until(() =>
        {
            arrived.AddRange(buffer.Take(terminal.Read(buffer, Ms(50))));
            return arrived.Count >= data.Length;
        });
        terminal.Write(data, data.Length);

        Assert.Equal(data, arrived);
        Assert.Equal(data, ChunkLine.Take(line, data.Length));
    }

    [Ser2netTheory]
    [MemberData(nameof(Schemes))]
    public void A_second_client_is_told_that_the_port_is_in_use(string scheme)
    {
        using var terminal = new PseudoTerminal(null);
        using var server = new Ser2net(scheme, terminal.Name);
        using var first = Endpoint.Parse(server.Port).Open(new LineSettings(9600), CancellationToken.None);

        Assert.Contains(
            "'Port already in use'",
            Assert.Throws<FluidException>(() => Connect(DeviceType.ValveHub, server.Port)).Message
        );
    }

    [Ser2netTheory]
    [MemberData(nameof(Schemes))]
    public void A_search_finds_the_device_and_leaves_the_port_free(string scheme)
    {
        using var simulator = Start(DeviceType.ValveHub);
        using var server = new Ser2net(scheme, simulator.Port);

        var findings = DeviceSearch
            .Run([Endpoint.Parse(server.Port)], new SearchOptions { Timeout = Ample }, null, CancellationToken.None)
            .Single();

        var found = Assert.Single(findings.Devices);
        Assert.Equal((DeviceType.ValveHub, scheme == "tcp" ? null : 230400), (found.Type, found.BaudRate));
        using var device = Connect(found.Type, found.Port);
        Assert.Equal(found.SerialNumber, device.SerialNumber);
    }

    [Ser2netTheory]
    [InlineData("rfc2217")]
    public void A_telnet_port_is_known_by_its_first_bytes(string scheme)
    {
        using var terminal = new PseudoTerminal(null);
        using var server = new Ser2net(scheme, terminal.Name);
        using var client = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        client.Connect(IPEndPoint.Parse(server.Address));

        Assert.True(Telnet.IsNegotiation(ChunkLine.Take(new SocketLine(client), 3)));
    }

    private static FluidSimulator Start(DeviceType type) =>
        FluidSimulator.Start(
            new SimulatorOptions(type) { Transport = SimulatorTransport.Pty, Speed = type == DeviceType.Ampv ? 100 : 1 }
        );

    private static FluidDevice Connect(DeviceType type, string port) =>
        FluidDevice.Connect(new ConnectionOptions(type) { Port = port, Timeout = Ample });
}
