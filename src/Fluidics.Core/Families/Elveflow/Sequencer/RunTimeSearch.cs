namespace Fluidics.Elveflow;

/// <summary>
/// Times a program by visiting every state that it can be in: a step, and how often each GOTO has jumped.
/// As the manual has it, a GOTO that has used up its count is skipped from then on.
/// </summary>
internal sealed class RunTimeSearch
{
    /// <summary>Bounds the time and the memory of a search, in steps walked.</summary>
    private const int Budget = 3_000_000;
    private const int StateCost = 25;

    private readonly StepGraph _graph;
    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<(int Step, SortedList<int, int> Jumps)> _states = [];
    private long _spent;

    private RunTimeSearch(StepGraph graph) => _graph = graph;

    public static SequencerRunTime Measure(StepGraph graph) =>
        new RunTimeSearch(graph).Explore() is { } edges
            ? new(graph.End, Paths.Shortest(edges), Paths.Longest(edges)[0], isExact: true)
            : new(graph.End, Paths.Shortest(graph.Edges), UpperBound(graph), isExact: false);

    // A run is a series of stretches that take no jump, and each stretch but the first begins at the target of one.
    private static double UpperBound(StepGraph graph)
    {
        var steps = graph.Program.Steps;
        var stretch = Paths.Longest([
            .. graph.Edges.Select((ways, i) => i < graph.End && steps[i].Goto is not null ? [ways[1]] : ways),
        ]);
        return stretch[0]
            + Enumerable
                .Range(0, graph.End)
                .Where(i => steps[i].Goto is not null && graph.IsReachable(i))
                .Sum(i => steps[i].Count!.Value * stretch[graph.Target(i)]);
    }

    private List<Edge[]>? Explore()
    {
        var edges = new List<Edge[]>();
        Number(0, []);
        while (edges.Count < _states.Count && _spent < Budget)
        {
            var (step, jumps) = _states[edges.Count];
            edges.Add(
                step == _graph.End || _graph.Program.Steps[step].Goto is null
                    ? Array.ConvertAll(_graph.Edges[step], way => Follow(step, way, jumps))
                    : [Jump(step, jumps)]
            );
        }

        return edges.Count == _states.Count ? edges : null;
    }

    private Edge Jump(int step, SortedList<int, int> jumps)
    {
        var (left, count) = (JumpsLeft(step, jumps), _graph.Program.Steps[step].Count!.Value);
        if (left == 0)
        {
            return Follow(step, _graph.Edges[step][1], jumps);
        }

        // Rounds with no choice in them are all alike, so they are taken at once.
        var round = Straight(_graph.Edges[step][0], jumps);
        return round.To == step
            ? new Edge(Number(step, new(jumps) { [step] = count }), round.Least * left, round.Most * left)
            : Follow(step, _graph.Edges[step][0], new(jumps) { [step] = count - left + 1 });
    }

    // The counts of a loop that has been left for good can no longer matter, and forgetting them keeps the states few.
    private Edge Follow(int from, Edge way, SortedList<int, int> jumps)
    {
        var edge = Straight(way, jumps);
        return edge with { To = Number(edge.To, _graph.Loop(edge.To) == _graph.Loop(from) ? jumps : []) };
    }

    // Goes on to the next IF, the next GOTO that still jumps, or the end.
    private Edge Straight(Edge way, SortedList<int, int> jumps)
    {
        while (
            way.To < _graph.End
            && _graph.Program.Steps[way.To] is { If: null } step
            && (step.Goto is null || JumpsLeft(way.To, jumps) == 0)
        )
        {
            var next = _graph.Edges[way.To][step.Goto is null ? 0 : 1];
            way = new Edge(next.To, way.Least + next.Least, way.Most + next.Most);
            _spent++;
        }

        return way;
    }

    private int JumpsLeft(int step, SortedList<int, int> jumps) =>
        _graph.Program.Steps[step].Count!.Value - (jumps.TryGetValue(step, out var taken) ? taken : 0);

    private int Number(int step, SortedList<int, int> jumps)
    {
        var key = $"{step}{string.Concat(jumps.Select(jump => $" {jump.Key}:{jump.Value}"))}";
        _spent += jumps.Count;
        if (!_numbers.TryGetValue(key, out var number))
        {
            _numbers[key] = number = _states.Count;
            _states.Add((step, jumps));
            _spent += StateCost;
        }

        return number;
    }
}
