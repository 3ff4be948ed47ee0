using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Benchmarks;

/// <param name="IsPaced">
/// Whether a reply waits for as long as the request and the reply would take on the device's own line.
/// </param>
/// <param name="IsCanned">
/// Whether a request gets the reply that it got before, which takes the simulator's time out of a loop of queries.
/// </param>
/// <param name="IsLogged">Whether exchanges are kept, and not only counted.</param>
/// <param name="IsAwake">
/// Whether it spends a core on listening, as a device does, so that its own waking is no part of when a request came.
/// </param>
internal sealed record Setup(
    string Type,
    int Ports,
    int[] Addresses,
    bool IsPaced,
    bool IsCanned,
    bool IsLogged,
    bool IsAwake
);

/// <summary>Times are milliseconds of the system's monotonic clock, which all processes share.</summary>
/// <param name="Heard">When the request came.</param>
/// <param name="Answered">Just before the reply was written.</param>
/// <param name="Wire">What the request and the reply take on the line.</param>
/// <param name="RequestWire">The request's part of that.</param>
internal sealed record Exchange(
    string Hex,
    string Text,
    double Heard,
    double Answered,
    double Wire,
    double RequestWire
);

/// <summary>
/// Simulated units behind one pseudo-terminal, with as little as possible between a request and its reply.
/// </summary>
internal sealed class Responder : IDisposable
{
    private const int SetTimerSlack = 29;

    private readonly PseudoTerminal _terminal = new(null);
    private readonly Dictionary<string, byte[]> _canned = [];
    private readonly Lock _logging = new();
    private readonly Setup _setup;
    private readonly FluidSimulator _simulator;
    private readonly LineSettings _line;
    private readonly Thread _thread;
    private (long Count, List<Exchange> Exchanges) _log = (0, []);
    private volatile bool _isStopping;

    public Responder(Setup setup)
    {
        var type = Enum.Parse<DeviceType>(setup.Type);
        (_setup, _line) = (setup, DeviceFamily.Of(type).Lines[0]);
        _simulator = FluidSimulator.Start(new SimulatorOptions(type) { Addresses = setup.Addresses });
        _thread = new Thread(Serve) { IsBackground = true };
        _thread.Start();
    }

    public string Port => _terminal.Name;

    public static double Now => Stopwatch.GetTimestamp() * 1000.0 / Stopwatch.Frequency;

    public (long Count, List<Exchange> Exchanges) TakeLog()
    {
        lock (_logging)
        {
            (var taken, _log) = (_log, (0, []));
            return taken;
        }
    }

    /// <summary>Its thread closes the terminal within a second.</summary>
    public void Dispose() => _isStopping = true;

    private static void SleepUntil(double time)
    {
        while (time - Now is > 0 and var left)
        {
            Libc.Poll(-1, 0, Durations.Seconds(left / 1000));
        }
    }

    [DllImport("libc")]
    private static extern int prctl(int option, nuint value);

    private void Serve()
    {
        // Linux lets a sleep run 50 microseconds over unless told otherwise.
        _ = OperatingSystem.IsLinux() ? prctl(SetTimerSlack, 1) : 0;
        var buffer = new byte[4096];
        while (!_isStopping)
        {
            if (_terminal.Read(buffer, TimeSpan.FromSeconds(_setup.IsAwake ? 0 : 1)) is > 0 and var count)
            {
                Answer(buffer[..count], Now);
            }
        }

        _terminal.Dispose();
        _simulator.Dispose();
    }

    private void Answer(byte[] request, double heard)
    {
        var text = Encoding.Latin1.GetString(request);
        var (requestWire, pace) = (_line.WireTime(request.Length).TotalMilliseconds, _setup.IsPaced ? 1 : 0);
        if (!_canned.TryGetValue(text, out var reply))
        {
            // A unit acts on a request once the last byte is in.
            SleepUntil(heard + (pace * requestWire));
            reply = Simulate(request);
            if (_setup.IsCanned)
            {
                _canned[text] = reply;
            }
        }

        var wire = requestWire + _line.WireTime(reply.Length).TotalMilliseconds;
        SleepUntil(heard + (pace * wire));
        lock (_logging)
        {
            _log.Count++;
            if (_setup.IsLogged)
            {
                _log.Exchanges.Add(new Exchange(ByteString.Hex(request), text, heard, Now, wire, requestWire));
            }
        }

        if (reply.Length > 0)
        {
            _terminal.Write(reply, reply.Length);
        }
    }

    private byte[] Simulate(byte[] request)
    {
        _simulator.Wire.Write(request, null, null);
        SleepUntil(Now + (_simulator.Wire.NextArrival?.TotalMilliseconds ?? 0));
        var reply = new byte[512];
        return reply[.._simulator.Wire.Read(reply, 0, reply.Length)];
    }
}
