using System.Net;
using System.Net.Sockets;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Stopping;

/// <summary>A serial server that has forgotten a socket, and takes new ones.</summary>
public sealed class SilentServerTests : IDisposable
{
    private readonly Bench _bench = new(DeviceType.ValveHub, options =>
        (options.VirtualTime, options.Transport) = (false, SimulatorTransport.Tcp)
    );
    private readonly TcpListener _server = new(IPAddress.Loopback, 0);
    private readonly FluidDevice _hub;
    private volatile int _accepted;
    private volatile int _forgotten;
    private volatile bool _resets;

    public SilentServerTests()
    {
        _server.Start();
        Background(Serve);
        _hub = _bench.Connect<FluidDevice>(options =>
            (options.Port, options.RetryCount) = ($"tcp://{_server.LocalEndpoint}", 1)
        );
        _hub.Do("On 1");
    }

    public void Dispose()
    {
        _bench.Dispose();
        _server.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_stop_is_sent_again_on_a_new_socket(bool hasRebooted)
    {
        (_resets, _forgotten) = (hasRebooted, _accepted);

        _hub.Stop();

        Assert.Empty(_bench.Unit<SimulatedValveHub>().OpenValves);
    }

    [Fact]
    public void The_query_after_an_unanswered_one_gets_a_new_socket()
    {
        _forgotten = _accepted;

        Fails(FluidError.NoReply, () => _hub.GetSummary());

        Assert.Equal("On: 1", _hub.GetSummary().Summary);
    }

    [Fact]
    public void A_query_that_meets_a_rebooted_server_is_asked_again_on_a_new_socket()
    {
        (_resets, _forgotten) = (true, _accepted);

        Assert.Equal("On: 1", _hub.GetSummary().Summary);
    }

    private void Serve()
    {
        while (true)
        {
            var client = _server.AcceptSocket();
            var device = new Socket(SocketType.Stream, ProtocolType.Tcp);
            device.Connect(IPAddress.Loopback, new Uri(_bench.Simulator.Port).Port);
            var number = ++_accepted;
            Background(() => Carry(client, device, number));
            Background(() => Carry(device, client, number));
        }
    }

    private void Carry(Socket from, Socket to, int number)
    {
        using (from)
        using (to)
        {
            var buffer = new byte[256];
            while (from.Receive(buffer) is > 0 and var count && !(_resets && number <= _forgotten))
            {
                to.Send(buffer.AsSpan(0, number <= _forgotten ? 0 : count));
            }
        }
    }
}
