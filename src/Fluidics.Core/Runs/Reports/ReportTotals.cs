namespace Fluidics.Runs;

/// <summary>What went through each route, in the order of the lanes.</summary>
internal static class ReportTotals
{
    public static void Add(Html page, RunChain chain)
    {
        var flows = chain.Liquids.Flows;
        if (flows.Count == 0)
        {
            return;
        }

        string?[] caveats =
        [
            "Volumes are calculated from the flows in the rig, not measured.",
            flows.Exists(flow => flow is { IsUnknown: false, Flow.Microliters: null })
                ? "Where the rig gives no flow, the time is shown."
                : null,
            flows.Exists(flow => flow.IsUnknown) ? "A flow whose end is not in the journal counts as unknown." : null,
            chain.Links.Exists(link => link.Run.HasGap) ? "The journal has lost lines, so more may have flowed." : null,
        ];
        page.Add($"<section><h2>Totals by route</h2>");
        page.Add($"""<p class="hint">{string.Join(" ", caveats.OfType<string>())}</p><ul class="totals">""");
        var ordered = chain.Liquids.ByLiquid.SelectMany(same => same);
        foreach (var same in ordered.GroupBy(flow => (flow.Flow.Route, flow.Flow.Liquid)))
        {
            var (route, liquid) = same.Key;
            var name = route == liquid ? route : $"{route} ({liquid})";
            var doses = ChainLiquids.CountDoses(same) is > 0 and var count ? ReportText.Count(count, "dose") : "";
            page.Add($"""<li style="--liquid:{chain.Liquids.ColourOf(liquid)}"><i class="swatch"></i>""");
            page.Add($"""<span class="name">{name}</span><small>{doses}</small>""");
            page.Add($"<b>{ChainLiquids.Amount(same)}</b></li>");
        }

        page.Add($"</ul></section>");
    }
}
