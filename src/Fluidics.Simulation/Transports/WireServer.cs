using Fluidics.Lines;

namespace Fluidics.Simulation;

/// <summary>A port that outside programs can open.</summary>
internal interface IServedPort : IDisposable
{
    string Name { get; }

    /// <summary>What a client has sent, or 0 after the timeout.</summary>
    int Read(byte[] buffer, TimeSpan timeout);

    /// <summary>Drops what no client takes, as a cable would.</summary>
    void Write(byte[] buffer, int count);
}

/// <summary>
/// The thread that carries bytes between a served port and a wire, and takes the port away while the wire is unplugged.
/// </summary>
internal sealed class WireServer : IDisposable
{
    /// <summary>How soon it notices what does not come from the client: an unplug, a stop, injected bytes.</summary>
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(50);

    private readonly SimulatedWire _wire;
    private readonly LineSettings? _pace;
    private readonly Func<string?, IServedPort> _open;
    private readonly Thread _thread;
    private readonly object _turned = new();
    private IServedPort? _port;
    private int _unplugs;
    private long _turns;
    private volatile bool _isStopping;

    /// <param name="open">Opens the port, given the name that it had before.</param>
    public WireServer(SimulatedWire wire, LineSettings? pace, Func<string?, IServedPort> open)
    {
        (_wire, _pace, _open, _port) = (wire, pace, open, open(null));
        Name = _port.Name;
        _thread = new Thread(Serve) { IsBackground = true, Name = "Fluidics simulator" };
        _thread.Start();
    }

    public string Name { get; private set; }

    /// <summary>Returns once the port has followed the wire's plugging or unplugging.</summary>
    public void Synchronize()
    {
        lock (_turned)
        {
            for (var until = _turns + 2; _turns < until && _thread.IsAlive;)
            {
                Monitor.Wait(_turned, Slice);
            }
        }
    }

    public void Dispose()
    {
        _isStopping = true;
        _thread.Join();
    }

    private void Serve()
    {
        var buffer = new byte[4096];
        while (!_isStopping)
        {
            try
            {
                FollowPlug();
                Carry(buffer);
            }
            catch (Exception error) when (error is IOException or FluidException)
            {
                // The port broke, or its name is taken for now. It is opened again on the next turn.
                Close();
                Thread.Sleep(Slice);
            }

            lock (_turned)
            {
                _turns++;
                Monitor.PulseAll(_turned);
            }
        }

        Close();
    }

    private void FollowPlug()
    {
        if (_unplugs != _wire.Unplugs)
        {
            _unplugs = _wire.Unplugs;
            Close();
        }

        if (_port is null && _wire.IsPlugged)
        {
            _port = _open(Name);
            Name = _port.Name;
            _wire.Open();
        }
    }

    private void Carry(byte[] buffer)
    {
        if (_port is null)
        {
            Thread.Sleep(Slice);
            return;
        }

        var count = _port.Read(
            buffer,
            _wire.NextArrival is { } next ? Durations.Min(Slice, _wire.Clock.ToReal(next)) : Slice
        );
        if (count > 0)
        {
            _wire.Write([.. buffer.Take(count)], null, _pace);
        }

        while ((count = _wire.Read(buffer, 0, buffer.Length)) > 0)
        {
            _port.Write(buffer, count);
        }
    }

    private void Close()
    {
        _port?.Dispose();
        _port = null;
    }
}
