using System.Net;
using System.Net.Sockets;

namespace Fluidics.Simulation;

/// <summary>A raw serial server on loopback. Replies go to the client that spoke last.</summary>
internal sealed class LoopbackServer : IServedPort
{
    private readonly TcpListener _listener;
    private readonly List<Socket> _clients = [];

    public LoopbackServer(int port)
    {
        _listener = new TcpListener(IPAddress.Loopback, port);
        try
        {
            _listener.Start();
        }
        catch (SocketException error)
        {
            _listener.Stop();
            throw new FluidException(
                FluidError.PortBusy,
                $"TCP port {port} cannot be listened on ({error.Message}). Give another -TcpPort, or leave it out.",
                error
            );
        }

        Name = $"tcp://{_listener.LocalEndpoint}";
    }

    public string Name { get; }

    public int Read(byte[] buffer, TimeSpan timeout)
    {
        List<Socket> ready = [.. _clients, _listener.Server];
        try
        {
            Socket.Select(ready, null, null, (int)Math.Max(0, Math.Ceiling(timeout.TotalMilliseconds)) * 1000);
            if (ready.Remove(_listener.Server))
            {
                var client = _listener.AcceptSocket();
                (client.NoDelay, client.Blocking) = (true, false);
                _clients.Insert(0, client);
            }
        }
        catch (SocketException)
        {
            // A client gave up before it was accepted.
            return 0;
        }

        return ready is [var speaker, ..] ? Receive(speaker, buffer) : 0;
    }

    public void Write(byte[] buffer, int count) =>
        _clients.LastOrDefault()?.Send(buffer, 0, count, SocketFlags.None, out _);

    public void Dispose()
    {
        _clients.ForEach(client => client.Dispose());
        _listener.Stop();
    }

    private int Receive(Socket client, byte[] buffer)
    {
        var count = client.Receive(buffer, 0, buffer.Length, SocketFlags.None, out var result);
        _clients.Remove(client);
        if (count > 0 || result == SocketError.WouldBlock)
        {
            _clients.Add(client);
        }
        else
        {
            client.Dispose();
        }

        return count;
    }
}
