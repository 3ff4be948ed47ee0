using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>Adds up what a protocol draws, and holds that against what the rig has available.</summary>
internal sealed class Consumption(IReadOnlyList<Plumbing> rigs)
{
    private readonly Dictionary<string, RouteTotal> _byRoute = [];
    private readonly List<RouteTotal> _totals = [];

    private readonly Dictionary<string, Reservoir> _reservoirs = rigs.SelectMany(rig => rig.Routes)
        .Where(route => route.Available is not null)
        .GroupBy(route => route.Liquid)
        .ToDictionary(same => same.Key, same => new Reservoir(same.First().Available!.Value));

    /// <summary>In order of first use.</summary>
    public IReadOnlyList<RouteTotal> Totals => _totals;

    /// <summary>An error for each liquid that would run out, at the row where it does.</summary>
    public IEnumerable<ProtocolProblem> Shortages =>
        _reservoirs
            .Where(liquid => liquid.Value.DryAt is not null)
            .Select(liquid => new ProtocolProblem(
                liquid.Value.DryAt!,
                "Value",
                $"The run needs {Volumes.Format(liquid.Value.Drawn)} of {liquid.Key}, "
                    + $"and {Volumes.Format(liquid.Value.Available)} is available. "
                    + "Use less, or fill it up and raise Available in the rig."
            ));

    /// <param name="times">How many passes this flow stands for.</param>
    public void Add(Flow flow, int times, ProtocolRow row)
    {
        if (!_byRoute.TryGetValue(flow.Route, out var total))
        {
            _totals.Add(_byRoute[flow.Route] = total = new RouteTotal(flow.Route, flow.Liquid));
        }

        total.Add(flow.IsDose ? times : 0, flow.Microliters * times);
        if (_reservoirs.TryGetValue(flow.Liquid, out var reservoir))
        {
            reservoir.Drawn += flow.Microliters * times ?? 0;
            reservoir.DryAt ??= Math.Round(reservoir.Drawn, 4) > reservoir.Available ? row : null;
        }
    }

    private sealed class Reservoir(double available)
    {
        public double Available => available;

        public double Drawn { get; set; }

        public ProtocolRow? DryAt { get; set; }
    }
}
