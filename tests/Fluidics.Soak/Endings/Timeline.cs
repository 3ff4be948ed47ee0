using Fluidics.Lines;

namespace Fluidics.Soak.Endings;

/// <summary>A run or one plain change: something that moves devices.</summary>
/// <param name="units">The devices whose stop must end it.</param>
internal sealed class Job(string name, IReadOnlyList<Unit> units)
{
    /// <summary>
    /// The job that this thread is doing. A simulator in memory hears each request on its sender's thread.
    /// </summary>
    [field: ThreadStatic]
    public static Job? Current { get; set; }

    public string Name => name;

    public IReadOnlyList<Unit> Units => units;

    /// <summary>The first moment at which the product was seen to be at work on it.</summary>
    public int? UnderWayAt { get; set; }
}

/// <summary>A request as a unit saw it.</summary>
/// <param name="Job">Null for one that a stop, a clean-up or a reader sent.</param>
internal sealed record Frame(int At, Unit Unit, Job? Job, bool IsWrite);

/// <summary>All that happens in one ending, in one order. A moment is a place in that order.</summary>
internal sealed class Timeline
{
    private readonly List<Func<string>> _entries = [];
    private readonly List<Frame> _frames = [];

    public Frame[] Frames
    {
        get
        {
            lock (_entries)
            {
                return [.. _frames];
            }
        }
    }

    /// <returns>The moment.</returns>
    public int Note(string what) => Add(() => what);

    /// <returns>How many requests there have been.</returns>
    public int Saw(Unit unit, byte[] request)
    {
        var (job, thread) = (Job.Current, Environment.CurrentManagedThreadId);
        lock (_entries)
        {
            var at = Add(() => $"  {job?.Name ?? $"thread {thread}"} > {unit.Name}: {Describe(unit, request)}");
            job?.UnderWayAt ??= at;
            _frames.Add(new Frame(at, unit, job, unit.IsWrite(request)));
            return _frames.Count;
        }
    }

    /// <summary>A line for each moment, but none for a poll that only repeats the line above it.</summary>
    public List<string> Story()
    {
        lock (_entries)
        {
            var lines = _entries.ConvertAll(entry => entry());
            return
            [
                .. lines
                    .Select((line, at) => $"{at, 5} {line}")
                    .Where((_, at) => at == 0 || lines[at] != lines[at - 1]),
            ];
        }
    }

    private static string Describe(Unit unit, byte[] request) =>
        unit.Device.Link.Family.Describe(TraceDirection.Sent, request);

    private int Add(Func<string> entry)
    {
        lock (_entries)
        {
            _entries.Add(entry);
            return _entries.Count - 1;
        }
    }
}
