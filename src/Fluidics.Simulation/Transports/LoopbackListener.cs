using System.Net;
using System.Net.Sockets;

namespace Fluidics.Simulation;

/// <summary>A TCP port on loopback and its clients, for one thread. No client can make that thread wait.</summary>
internal sealed class LoopbackListener : IDisposable
{
    private readonly TcpListener _listener;
    private readonly List<Socket> _clients = [];

    public LoopbackListener(int port)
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

        Address = _listener.LocalEndpoint.ToString();
    }

    public string Address { get; }

    /// <summary>The client that spoke last comes last.</summary>
    public IReadOnlyList<Socket> Clients => _clients;

    /// <summary>Reads what one client has sent, which is then the last of <see cref="Clients"/>.</summary>
    /// <returns>The number of bytes, or 0 after the timeout.</returns>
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

    /// <summary>Drops what the client does not take, as when it has left.</summary>
    public void Write(Socket client, byte[] buffer, int count)
    {
        if (_clients.Contains(client))
        {
            client.Send(buffer, 0, count, SocketFlags.None, out _);
        }
    }

    public void HangUp(Socket client)
    {
        _clients.Remove(client);
        client.Dispose();
    }

    public void Dispose()
    {
        _clients.ForEach(client => client.Dispose());
        _listener.Stop();
    }

    private int Receive(Socket client, byte[] buffer)
    {
        var count = client.Receive(buffer, 0, buffer.Length, SocketFlags.None, out var result);
        if (count > 0 || result == SocketError.WouldBlock)
        {
            _clients.Remove(client);
            _clients.Add(client);
        }
        else
        {
            HangUp(client);
        }

        return count;
    }
}
