using Fluidics.Simulation;
using static Fluidics.Simulation.SimulatorFault;

namespace Fluidics.Soak;

/// <summary>
/// One simulated port on a fake clock, its connections, and the faults that strike a tenth of its exchanges.
/// </summary>
internal sealed class Line(string name, int seed, SoakOptions options) : IDisposable
{
    private readonly List<FluidDevice> _devices = [];
    private FluidSimulator? _simulator;
    private Func<byte[], int, byte, bool> _hidesFlip = (_, _, _) => false;
    private bool _echoes;

    public string Name => name;

    public Random Chance { get; } = new(seed);

    public FluidSimulator Simulator => _simulator!;

    public TimeSpan Now => Simulator.Wire.Clock.Now;

    /// <summary>How many exchanges each kind of fault has struck. Echoed ones are not among the tenth.</summary>
    public long[] Strikes { get; } = new long[Enum.GetValues<SimulatorFault>().Length];

    /// <summary>How many flipped bits have made another well-formed reply.</summary>
    public long HiddenFlips { get; private set; }

    /// <summary>Told of each request once the units have had it.</summary>
    public Action<byte[], SimulatorFault?>? Observer { get; set; }

    /// <param name="hidesFlip">
    /// Whether a reply is still well-formed with this byte at this place. Null for a protocol with a check.
    /// </param>
    public T[] Start<T>(SimulatorOptions units, Func<byte[], int, byte, bool>? hidesFlip = null)
    {
        units.VirtualTime = true;
        (_simulator, _hidesFlip) = (FluidSimulator.Start(units), hidesFlip ?? _hidesFlip);
        Simulator.Wire.Observer = (request, fault) =>
        {
            Strikes[(int)Echo] += _echoes ? 1 : 0;
            if (fault is { } kind)
            {
                Strikes[(int)kind]++;
            }

            options.SpoilWire?.Invoke(Simulator, request);
            Observer?.Invoke(request, fault);
        };
        return [.. Simulator.Devices.Cast<T>()];
    }

    public T Connect<T>(ConnectionOptions connection)
        where T : FluidDevice
    {
        (connection.Port, connection.Name) = (
            connection.Via is null ? Simulator.Port : null,
            $"unit{_devices.Count + 1}"
        );
        options.SpoilConnection?.Invoke(connection);
        _devices.Add(FluidDevice.Connect(connection));
        return (T)_devices[^1];
    }

    /// <summary>
    /// Sets the faults for the next spell. A quarter of the spells have an adapter that echoes, swapped in by a replug.
    /// </summary>
    public void BeginSpell()
    {
        Simulator.ClearFaults();
        if (_echoes != (_echoes = Chance.Next(4) == 0))
        {
            Simulator.Unplug();
            Simulator.PlugIn();
        }

        // The first rule that strikes wins. A late reply comes before its timeout of 500 ms, or up to 450 ms after it.
        FaultRule[] rules =
        [
            new(LostRequest, LostReply, SplitReply, DoubleReply, CutReply, Noise) { Rate = 0.076 },
            new(LateReply) { Rate = 0.0135, Delay = TimeSpan.FromMilliseconds(Chance.Next(400, 950)) },
            new() { Rate = 0.0135, Rewrite = FlipBit },
            new(Stall, PowerCut, Unplug) { Rate = 0.0033, Delay = TimeSpan.FromMilliseconds(Chance.Next(0, 2000)) },
            .. _echoes ? [new FaultRule(Echo)] : Array.Empty<FaultRule>(),
        ];
        foreach (var rule in rules)
        {
            rule.Seed = Chance.Next();
            Simulator.Inject(rule);
        }
    }

    /// <summary>The end of what the connections have sent and received since a moment.</summary>
    public IEnumerable<string> Trace(DateTime since) =>
        _devices
            .SelectMany(device => device.GetTrace())
            .Where(entry => entry.Time >= since)
            .OrderBy(entry => entry.Time)
            .TakeLast(200)
            .Select(entry => $"{(entry.Time - since).TotalMilliseconds,8:0} ms  {entry}");

    public void Dispose()
    {
        Observer = null;
        _devices.ForEach(device => device.Dispose());
        _simulator?.Dispose();
    }

    // The simulator's CorruptReply, made here so that the soak knows what the reply became.
    private Burst[] FlipBit(byte[] reply)
    {
        var at = Chance.Next(reply.Length);
        byte[] damaged = [.. reply];
        damaged[at] ^= (byte)(1 << Chance.Next(8));
        HiddenFlips += _hidesFlip(reply, at, damaged[at]) ? 1 : 0;
        return [new(damaged)];
    }
}
