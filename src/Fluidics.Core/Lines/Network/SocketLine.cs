using System.Net;
using System.Net.Sockets;

namespace Fluidics.Lines;

/// <summary>A TCP connection, read and written on the caller's thread.</summary>
internal sealed class SocketLine(Socket socket) : ILine
{
    private const int ConnectTimeoutMs = 5000;
    private const int WriteTimeoutMs = 2000;

    // TCP_KEEPIDLE and TCP_KEEPINTVL, which .NET Standard 2.0 has no names for.
    private const SocketOptionName KeepAliveTime = (SocketOptionName)3;
    private const SocketOptionName KeepAliveInterval = (SocketOptionName)17;

    public static SocketLine Connect(ServerAddress server, CancellationToken cancel)
    {
        SocketException? failure = null;
        foreach (var address in Resolve(server, cancel))
        {
            try
            {
                return Connect(new IPEndPoint(address, server.Port), cancel);
            }
            catch (SocketException error)
            {
                failure ??= error;
            }
        }

        throw Explain(server, failure ?? new SocketException((int)SocketError.HostNotFound));
    }

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        try
        {
            // The wait is cut to whole milliseconds, so a shorter one would return at once and make the caller spin.
            var milliseconds = (int)Math.Ceiling(Math.Max(0, Math.Min(timeout.TotalMilliseconds, 1_000_000)));
            return !socket.Poll(milliseconds * 1000, SelectMode.SelectRead) ? 0
                : socket.Receive(buffer, offset, count, SocketFlags.None) is > 0 and var read ? read
                : throw new IOException("The server closed the connection");
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Write(byte[] bytes)
    {
        try
        {
            for (var sent = 0; sent < bytes.Length;)
            {
                sent += socket.Send(bytes, sent, bytes.Length - sent, SocketFlags.None);
            }
        }
        catch (Exception error) when (error is SocketException or ObjectDisposedException)
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose() => socket.Dispose();

    internal static FluidException Explain(ServerAddress server, SocketException error) =>
        error.SocketErrorCode switch
        {
            SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain => new(
                FluidError.PortNotFound,
                $"The host name {server.Host} was not found. "
                    + "Check its spelling, or give the IP address of the serial server.",
                error
            ),
            SocketError.ConnectionRefused => new(
                FluidError.PortNotFound,
                $"{server.Host} refused the connection to TCP port {server.Port}. "
                    + "Check that the serial server listens there, and that no other client holds the port.",
                error
            ),
            SocketError.AccessDenied => new(
                FluidError.PortAccessDenied,
                $"This machine does not allow a connection to {server}. Check its firewall.",
                error
            ),
            _ => new(
                FluidError.PortNotFound,
                $"The serial server at {server} cannot be reached ({error.Message.TrimEnd('.')}). "
                    + "Check its power, its address, and any firewall on the way.",
                error
            ),
        };

    private static SocketLine Connect(IPEndPoint target, CancellationToken cancel)
    {
        var socket = new Socket(target.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            SendTimeout = WriteTimeoutMs,
        };
        try
        {
            Await(() => socket.Connect(target), cancel);
            KeepAlive(socket);
            return new SocketLine(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static IEnumerable<IPAddress> Resolve(ServerAddress server, CancellationToken cancel)
    {
        if (IPAddress.TryParse(server.Host, out var literal))
        {
            return [literal];
        }

        try
        {
            // Most serial servers listen on IPv4 alone.
            IPAddress[] addresses = [];
            Await(() => addresses = Dns.GetHostAddresses(server.Host), cancel);
            return addresses.OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork);
        }
        catch (SocketException error)
        {
            throw Explain(server, error);
        }
    }

    /// <summary>
    /// Bounds a blocking call. It gets a thread of its own, so that a busy thread pool cannot time it out.
    /// </summary>
    private static void Await(Action call, CancellationToken cancel)
    {
        var task = Workers.Start(call);
        if (Task.WaitAny([task], ConnectTimeoutMs, cancel) < 0)
        {
            throw new SocketException((int)SocketError.TimedOut);
        }

        task.GetAwaiter().GetResult();
    }

    /// <summary>Keeps a firewall from forgetting an idle connection, and finds a server that lost power.</summary>
    private static void KeepAlive(Socket socket)
    {
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, KeepAliveTime, 30);
            socket.SetSocketOption(SocketOptionLevel.Tcp, KeepAliveInterval, 5);
        }
        catch (SocketException)
        {
            // An older system keeps its own times.
        }
    }
}
