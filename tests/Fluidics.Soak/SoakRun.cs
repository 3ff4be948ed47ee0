namespace Fluidics.Soak;

/// <summary>Takes the stations in turn, one operation each, and weighs the heap after each tenth of the run.</summary>
internal sealed class SoakRun(SoakOptions options) : IDisposable
{
    /// <summary>The heap moves a little with what the bounded traces happen to hold.</summary>
    public const long MostGrowth = 256 * 1024;

    private static readonly (string Name, Func<Line, Station> Create, Ceilings Ceilings)[] Kinds =
    [
        ("Valve Hub, top bit", line => new ValveHubStation(line, isFirstTopBit: true), new(1400, Flips: 300)),
        ("Valve Hub, low bit", line => new ValveHubStation(line, isFirstTopBit: false), new(1400, Flips: 300)),
        ("Control Center", line => new ControlCenterStation(line), new(4300, Flips: 1140, LateCuts: 1)),
        ("MVP/4 Standard", line => new MvpStation(line, WireProtocol.Standard), new(4700, PowerCuts: 100)),
        ("MVP/4 Terminal", line => new MvpStation(line, WireProtocol.Terminal), new(6500, Flips: 490)),
        ("AMPV", line => new AmpvStation(line), new(2650)),
        ("Xavitech", line => new XavitechStation(line), new(2600, Flips: 5, LostResets: 18)),
    ];

    private readonly List<long> _heap = new(10);
    private long _done;

    public SoakOptions Options => options;

    public IReadOnlyList<Station> Stations { get; } =
    [
        .. Kinds
            .Select(
                (kind, index) =>
                    (kind.Create, Line: new Line(kind.Name, unchecked((options.Seed * 16) + index), options))
            )
            .Where(entry => entry.Line.Name.Contains(options.Only, StringComparison.OrdinalIgnoreCase))
            .Select(entry => entry.Create(entry.Line)),
    ];

    /// <summary>A sentence for each station and kind of excused result that is over its ceiling.</summary>
    public IEnumerable<string> Excesses =>
        from station in Stations
        join kind in Kinds on station.Line.Name equals kind.Name
        from excess in kind.Ceilings.Excesses(station.Tally)
        select $"{kind.Name}: {excess}";

    public long Done => Volatile.Read(ref _done);

    public IReadOnlyList<long> Heap => _heap;

    /// <summary>Over the second half of the run: the first fills the traces.</summary>
    public long Growth => _heap[9] - _heap[4];

    public bool HasPassed =>
        Growth <= MostGrowth && Stations.All(station => station.Tally.Failures == 0) && !Excesses.Any();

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
