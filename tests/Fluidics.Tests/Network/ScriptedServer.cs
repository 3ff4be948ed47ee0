using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Fluidics.Tests.Network;

/// <summary>A TCP server on loopback that plays a script to each client in turn.</summary>
internal sealed class ScriptedServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<Peer> _peers = new();

    public ScriptedServer(Action<Peer> script)
    {
        _listener.Start();
        Address = _listener.LocalEndpoint.ToString();
        new Thread(() => Serve(script)) { IsBackground = true }.Start();
    }

    public string Address { get; }

    public Peer[] Peers => [.. _peers];

    public void Dispose()
    {
        _listener.Dispose();
        Array.ForEach(Peers, peer => peer.Close());
    }

    private void Serve(Action<Peer> script)
    {
        try
        {
            while (true)
            {
                var peer = new Peer(_listener.AcceptSocket(), _peers.Count);
                _peers.Enqueue(peer);
                try
                {
                    script(peer);
                }
                catch (Exception error)
                    when (error is SocketException or EndOfStreamException or ObjectDisposedException)
                {
                    // The client has left.
                }

                peer.Close();
            }
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            // The test is over.
        }
    }

    internal sealed class Peer(Socket socket, int number)
    {
        private readonly ConcurrentQueue<byte> _heard = new();
        private readonly TaskCompletionSource _closed = new();

        public int Number => number;

        /// <summary>All that the client has sent, as hex.</summary>
        public string Heard => ByteString.Hex(_heard);

        public string HeardText => Encoding.Latin1.GetString([.. _heard]);

        public void Send(params byte[] bytes)
        {
            socket.NoDelay = true;
            socket.Send(bytes);
        }

        public void Send(string text) => Send(Encoding.Latin1.GetBytes(text));

        public byte Next()
        {
            var one = new byte[1];
            _heard.Enqueue(socket.Receive(one) == 1 ? one[0] : throw new EndOfStreamException());
            return one[0];
        }

        public void Close()
        {
            try
            {
                socket.Shutdown(SocketShutdown.Both);
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                // Closed already.
            }

            socket.Dispose();
            _closed.TrySetResult();
        }

        public void AwaitClose() => Assert.True(_closed.Task.Wait(TimeSpan.FromMinutes(1)));

        /// <summary>
        /// Answers as the Valve Hub manual's examples do, until <paramref name="intercept"/> takes a request and ends
        /// it.
        /// </summary>
        public void PlayValveHub(Func<string, bool> intercept = null)
        {
            while (true)
            {
                var request = "";
                while (!request.EndsWith('\n'))
                {
                    request += (char)Next();
                }

                if (intercept?.Invoke(request) == true)
                {
                    return;
                }

                Send(
                    request switch
                    {
                        "<_IDN_?\n" => ">_IDN_?|00|VALVE_HUB_\n",
                        "<DEVSN?\n" => ">DEVSN?|00|V00001\n",
                        "<FIRMV?\n" => ">FIRMV?|00|v01.03.01\n",
                        _ => ">VALVE?|00|04:01\n",
                    }
                );
            }
        }
    }
}
