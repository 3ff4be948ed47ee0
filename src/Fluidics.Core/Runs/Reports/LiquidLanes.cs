namespace Fluidics.Runs;

/// <summary>
/// A lane with all liquids, and under it a named lane for each, so that none is told from another by colour alone.
/// </summary>
internal sealed class LiquidLanes(Html page, RunChain chain, TimeScale scale)
{
    private const int MostLanes = 100;

    private List<ChainFlow> Flows => chain.Liquids.Flows;

    public IEnumerable<(string Style, string Meaning)> Legend
    {
        get
        {
            yield return ("flow", "Flowing");
            yield return ("stay", "Until the next liquid");
            if (Flows.Exists(flow => flow.IsTroubled))
            {
                yield return ("flow doubt", "Cut short or in doubt");
            }
        }
    }

    public void Add()
    {
        var stays = Stays();
        page.Add($"""<div class="lane liquids"><span><b>Liquids</b></span><div class="track">""");
        foreach (var mark in Thin(stays))
        {
            var (liquid, place) = (mark.Item.Liquid, scale.Place(mark.From, mark.To));

            // A mark that stands for several liquids takes the colour of none.
            var colour = mark.Count > 1 ? "--liquid:var(--dim)" : Colour(liquid);
            page.Add($"""<i class="stay" style="{place};{colour}" title="{liquid}{mark.Others}">""");
            if (scale.MayFitLabel(mark.From, mark.To))
            {
                page.AddLabel(liquid);
            }

            page.Add($"</i>");
        }

        page.Add($"</div></div>");
        var (liquids, staysOf) = (chain.Liquids.ByLiquid, stays.ToLookup(stay => stay.Liquid));
        foreach (var flows in liquids.Take(MostLanes))
        {
            AddLane(flows.Key, [.. flows], [.. staysOf[flows.Key]]);
        }

        if (liquids.Count > MostLanes)
        {
            page.Add($"""<p class="hint">The first {MostLanes} of {liquids.Count:N0} liquids have a lane.</p>""");
        }
    }

    private void AddLane(string liquid, List<ChainFlow> flows, List<Stay> stays)
    {
        page.Add($"""<div class="lane liquid" style="{Colour(liquid)}"><span><i class="swatch"></i>""");
        page.Add($"""<span class="name">{liquid}</span><small>{ChainLiquids.Amount(flows)}</small></span>""");
        page.Add($"""<div class="track">""");
        Thin(stays).ForEach(stay => page.Add($"""<i class="stay" style="{scale.Place(stay.From, stay.To)}"></i>"""));
        foreach (var mark in scale.Thin(flows, one => (one.Flow.From, one.Flow.To), one => one.IsTroubled ? 1 : 0))
        {
            var (style, place) = (mark.Item.IsTroubled ? "flow doubt" : "flow", scale.Place(mark.From, mark.To));
            page.Add($"""<i class="{style}" style="{place}" title="{Tip(mark.Item)}{mark.Others}"></i>""");
        }

        page.Add($"</div></div>");
    }

    private string Tip(ChainFlow entry)
    {
        var flow = entry.Flow;
        var amount = entry.IsUnknown ? "an unknown amount" : ChainLiquids.Amount([entry]);
        var length = flow.Microliters is null ? "" : $" in {Elapsed.Brief(flow.To - flow.From)}";
        return $"{flow.Route}: {amount}{length}{(flow.IsCut ? ", cut short" : "")}\n"
            + $"{chain.Clock(flow.From, "ddd HH:mm:ss")}, {Elapsed.Exact(flow.From)} into the run";
    }

    /// <summary>Each liquid lasts from its first flow until another one flows.</summary>
    private List<Stay> Stays()
    {
        var stays = new List<Stay>();
        for (var i = 0; i < Flows.Count; i++)
        {
            var flow = Flows[i].Flow;
            var to = Durations.Max(flow.To, i + 1 < Flows.Count ? Flows[i + 1].Flow.From : chain.Duration);
            if (stays is [.., var last] && last.Liquid == flow.Liquid)
            {
                stays[stays.Count - 1] = last with { To = Durations.Max(last.To, to) };
            }
            else
            {
                stays.Add(new Stay(flow.Liquid, flow.From, to));
            }
        }

        return stays;
    }

    private List<Mark<Stay>> Thin(List<Stay> stays) =>
        scale.Thin(stays, stay => (stay.From, stay.To), stay => (stay.To - stay.From).Ticks);

    private string Colour(string liquid) => "--liquid:" + chain.Liquids.ColourOf(liquid);

    private sealed record Stay(string Liquid, TimeSpan From, TimeSpan To);
}
