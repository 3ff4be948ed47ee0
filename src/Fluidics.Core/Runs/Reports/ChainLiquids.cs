namespace Fluidics.Runs;

/// <summary>A stretch of flow with its times counted from the start of its chain.</summary>
/// <param name="Step">The step of its dose. Null for a feed that rows of their own started and stopped.</param>
/// <param name="IsUnknown">The feed was started, and the journal does not say how long it ran.</param>
internal sealed record ChainFlow(Flow Flow, long? Step, bool IsUnknown = false)
{
    public bool IsTroubled => IsUnknown || Flow.IsCut;
}

/// <summary>What flowed in a chain, and the colour of each liquid.</summary>
internal sealed class ChainLiquids
{
    /// <summary>Steps of this many degrees keep each hue far from those just before it.</summary>
    private const double GoldenAngle = 137.508;

    private static readonly int[] Lightnesses = [46, 36, 42, 52];

    private readonly Dictionary<string, string> _colours = [];

    public ChainLiquids(List<ChainLink> links)
    {
        var known = links.SelectMany(link => link.Record.Flows.Select(entry => Shift(entry.Flow, entry.Dose, link)));
        var flows = known.ToList();
        foreach (var link in links)
        {
            if (link.Run.OpenFeed is var (at, row))
            {
                var same = flows.Find(other => other.Flow.Route.Equals(row.Device, StringComparison.OrdinalIgnoreCase));
                var (route, liquid) = (same?.Flow.Route ?? row.Device, same?.Flow.Liquid ?? row.Device);
                var flow = new Flow(route, liquid, link.Offset + at, link.End, null) { IsDose = true };
                flows.Add(new ChainFlow(flow, row.Step, IsUnknown: true));
            }

            foreach (var open in link.Run.OpenFlows)
            {
                flows.Add(Shift(open with { To = link.Run.Duration }, null, link) with { IsUnknown = true });
            }
        }

        Flows = [.. flows.OrderBy(flow => flow.Flow.From)];
        ByLiquid = [.. Flows.GroupBy(flow => flow.Flow.Liquid).OrderBy(same => CountDoses(same) == 1)];
        foreach (var liquid in ByLiquid.Select(same => same.Key))
        {
            var hue = (int)((210 + (_colours.Count * GoldenAngle)) % 360);
            _colours[liquid] = $"hsl({hue},68%,{Lightnesses[_colours.Count % Lightnesses.Length]}%)";
        }
    }

    /// <summary>In the order in which they began.</summary>
    public List<ChainFlow> Flows { get; }

    /// <summary>In order of first use, but those that are given once, as probes are, come last.</summary>
    public List<IGrouping<string, ChainFlow>> ByLiquid { get; }

    /// <summary>A dose that was paused, or finished by a later run, is still one dose.</summary>
    public static int CountDoses(IEnumerable<ChainFlow> flows) =>
        flows.Select(flow => flow.Step).OfType<long>().Distinct().Count();

    /// <summary>The volume, or the time where the rig gives no flow. It says so if a part is not known.</summary>
    public static string Amount(IEnumerable<ChainFlow> flows)
    {
        var all = flows.ToList();
        var known = all.Where(flow => !flow.IsUnknown).Select(flow => flow.Flow).ToList();
        var timed = known.FindAll(flow => flow.Microliters is null);
        string?[] parts =
        [
            timed.Count < known.Count ? ReportText.Volume(known.Sum(flow => flow.Microliters ?? 0)) : null,
            timed.Count > 0 ? Elapsed.Brief(new TimeSpan(timed.Sum(flow => (flow.To - flow.From).Ticks))) : null,
            known.Count < all.Count ? "unknown" : null,
        ];
        return string.Join(" + ", parts.OfType<string>());
    }

    public string ColourOf(string liquid) => _colours[liquid];

    /// <summary>The doses of a section, and its share of each flow that is no dose.</summary>
    public IEnumerable<ChainFlow> In(ChainSection section)
    {
        foreach (var entry in Flows)
        {
            var flow = entry.Flow;
            var (from, to) = (Durations.Max(flow.From, section.From), Durations.Min(flow.To, section.To));
            if (entry.Step is { } step && section.Holds(step))
            {
                yield return entry;
            }
            else if (entry.Step is null && to > from)
            {
                var share = flow.Microliters * (to - from).Ticks / (flow.To - flow.From).Ticks;
                yield return entry with
                {
                    Flow = flow with { From = from, To = to, Microliters = share },
                };
            }
        }
    }

    private static ChainFlow Shift(Flow flow, ProtocolResult? dose, ChainLink link) =>
        new(flow with { From = link.Offset + flow.From, To = link.Offset + flow.To }, dose?.Step);
}
