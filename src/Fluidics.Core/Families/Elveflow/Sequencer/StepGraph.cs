namespace Fluidics.Elveflow;

/// <summary>A way on from a step or a state, with the least and the most milliseconds that it takes.</summary>
internal readonly record struct Edge(int To, double Least, double Most);

/// <summary>
/// Which step can follow which, in a program whose jumps are sound. The node after the last step is the end.
/// </summary>
internal sealed class StepGraph
{
    private readonly Edge[][] _edges;
    private readonly int[] _loop;

    public StepGraph(SequencerProgram program, int? channel)
    {
        Program = program;
        var own = channel is { } number ? SequencerLimits.Channel(number) : -1;
        _edges = [.. program.Steps.Select((step, i) => Ways(step, i, own)), []];
        _loop = FindLoops(_edges);
    }

    public SequencerProgram Program { get; }

    public int End => Program.Steps.Count;

    /// <summary>For a GOTO, the jump comes first and the way past it second.</summary>
    public IReadOnlyList<Edge[]> Edges => _edges;

    public int Target(int gotoStep) => _edges[gotoStep][0].To;

    public bool IsReachable(int step) => _loop[step] >= 0;

    /// <summary>A number that two reachable steps share if each can lead to the other.</summary>
    public int Loop(int step) => _loop[step];

    // Kosaraju's algorithm, without recursion: a program may be 10,000 steps deep.
    private static int[] FindLoops(Edge[][] edges)
    {
        var sources = Array.ConvertAll(edges, _ => new List<int>());
        var tried = new int[edges.Length];
        var seen = new HashSet<int> { 0 };
        var (path, finished) = (new Stack<int>([0]), new Stack<int>());
        while (path.Count > 0)
        {
            var node = path.Peek();
            if (tried[node] == edges[node].Length)
            {
                finished.Push(path.Pop());
                continue;
            }

            var next = edges[node][tried[node]++].To;
            sources[next].Add(node);
            if (seen.Add(next))
            {
                path.Push(next);
            }
        }

        var loop = Array.ConvertAll(edges, _ => -1);
        foreach (var root in finished)
        {
            for (path.Push(root); path.Count > 0;)
            {
                if (path.Pop() is var node && loop[node] < 0)
                {
                    loop[node] = root;
                    sources[node].ForEach(path.Push);
                }
            }
        }

        return loop;
    }

    // Every step takes 1 ms besides its own time (manual, "Configuration"). An IF takes up to its timeout.
    private Edge[] Ways(SequencerStep step, int i, int ownChannel)
    {
        var most = 1.0 + StepValues.Milliseconds(step.Wait ?? step.Timeout ?? TimeSpan.Zero);
        return step.Kind switch
        {
            SequencerStepKind.Goto => [new(Program.Resolve(step.Goto, i), 1, 1), new(i + 1, 1, 1)],
            SequencerStepKind.If =>
            [
                new(Program.Resolve(step.Then, i), 1, most),
                new(Program.Resolve(step.Else, i), 1, most),
            ],
            SequencerStepKind.Channel when step.Channel == ownChannel && step.State == SequencerState.Stop =>
            [
                new(End, 1, 1),
            ],
            _ => [new(i + 1, most, most)],
        };
    }
}
