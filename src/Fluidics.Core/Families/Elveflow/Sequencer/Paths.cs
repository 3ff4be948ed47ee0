namespace Fluidics.Elveflow;

/// <summary>The quickest and the slowest ways through a graph. A node with no edges is an end.</summary>
internal static class Paths
{
    /// <summary>From node 0 to the nearest end; infinite if there is none.</summary>
    public static double Shortest(IReadOnlyList<Edge[]> edges)
    {
        var done = new bool[edges.Count];
        var open = new SortedSet<(double Time, int Node)> { (0, 0) };
        while (open.Count > 0)
        {
            var (time, node) = open.Min;
            open.Remove((time, node));
            if (edges[node].Length == 0)
            {
                return time;
            }

            if (!done[node])
            {
                done[node] = true;
                open.UnionWith(edges[node].Select(edge => (time + edge.Least, edge.To)));
            }
        }

        return double.PositiveInfinity;
    }

    /// <summary>From each node to an end; infinite for a node that can lead into a cycle.</summary>
    public static double[] Longest(IReadOnlyList<Edge[]> edges)
    {
        var longest = edges.Select(_ => double.PositiveInfinity).ToArray();
        var waiting = edges.Select(ways => ways.Length).ToArray();
        var sources = edges
            .SelectMany((ways, from) => ways.Select(edge => (edge.To, From: from)))
            .ToLookup(link => link.To, link => link.From);
        var ready = new Stack<int>(Enumerable.Range(0, edges.Count).Where(node => waiting[node] == 0));
        while (ready.Count > 0)
        {
            var node = ready.Pop();
            longest[node] = edges[node].Select(edge => edge.Most + longest[edge.To]).DefaultIfEmpty().Max();
            foreach (var source in sources[node])
            {
                if (--waiting[source] == 0)
                {
                    ready.Push(source);
                }
            }
        }

        return longest;
    }
}
