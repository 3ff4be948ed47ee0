namespace Fluidics.Simulation;

/// <summary>A raw serial server on loopback. Replies go to the client that spoke last.</summary>
internal sealed class LoopbackServer(int port) : IServedPort
{
    private readonly LoopbackListener _listener = new(port);

    public string Name => $"tcp://{_listener.Address}";

    public int Read(byte[] buffer, TimeSpan timeout) => _listener.Read(buffer, timeout);

    public void Write(byte[] buffer, int count)
    {
        if (_listener.Clients is [.., var client])
        {
            _listener.Write(client, buffer, count);
        }
    }

    public void Dispose() => _listener.Dispose();
}
