namespace Fluidics.Soak;

/// <summary>Takes the stations in turn, one operation each, and weighs the heap after each tenth of the run.</summary>
internal sealed class SoakRun(SoakOptions options) : IDisposable
{
    /// <summary>The heap moves a little with what the bounded traces happen to hold.</summary>
    public const long MostGrowth = 256 * 1024;

    private readonly List<long> _heap = new(10);
    private long _done;

    public SoakOptions Options => options;

    public IReadOnlyList<Station> Stations { get; } =
    [
        .. new (string Name, Func<Line, Station> Create)[]
        {
            ("Valve Hub, top bit", line => new ValveHubStation(line, isFirstTopBit: true)),
            ("Valve Hub, low bit", line => new ValveHubStation(line, isFirstTopBit: false)),
            ("Control Center", line => new ControlCenterStation(line)),
            ("MVP/4 Standard", line => new MvpStation(line, WireProtocol.Standard)),
            ("MVP/4 Terminal", line => new MvpStation(line, WireProtocol.Terminal)),
            ("AMPV", line => new AmpvStation(line)),
            ("Xavitech", line => new XavitechStation(line)),
        }
            .Select(
                (entry, index) =>
                    (entry.Create, Line: new Line(entry.Name, unchecked((options.Seed * 16) + index), options))
            )
            .Where(entry => entry.Line.Name.Contains(options.Only, StringComparison.OrdinalIgnoreCase))
            .Select(entry => entry.Create(entry.Line)),
    ];

    public long Done => Volatile.Read(ref _done);

    public IReadOnlyList<long> Heap => _heap;

    /// <summary>Over the second half of the run: the first fills the traces.</summary>
    public long Growth => _heap[9] - _heap[4];

    public bool HasPassed => Growth <= MostGrowth && Stations.All(station => station.Tally.Failures == 0);

    public void Run()
    {
        for (var tenth = 1; tenth <= 10; tenth++)
        {
            while (_done < (long)options.Operations * tenth / 10)
            {
                Stations[(int)(_done % Stations.Count)].Step();
                Interlocked.Increment(ref _done);
            }

            _heap.Add(options.Memory());
            options.Progress?.Invoke(
                $"{_done:N0} operations, {Stations.Sum(station => station.Tally.Failures)} failures"
            );
        }
    }

    public void Dispose()
    {
        foreach (var station in Stations)
        {
            station.Dispose();
        }
    }
}
