using System.Text.RegularExpressions;

namespace Fluidics.Runs;

/// <summary>The charts of a chain: its sections, liquids and waits, and its devices.</summary>
internal sealed class ReportTimeline(Html page, RunChain chain)
{
    private static readonly Regex LastNumber = new("[0-9]+", RegexOptions.RightToLeft);

    // The margin shows the last row and the states that it leaves. A method needs the width for its rounds.
    private readonly TimeScale _scale = new(
        Durations.Max(chain.Duration, TimeSpan.FromMilliseconds(10)).Times(chain.Liquids.Flows.Count > 0 ? 1.02 : 1.08)
    );

    public void Add()
    {
        var (liquids, rows) = (new LiquidLanes(page, chain, _scale), new RowLanes(page, chain, _scale));
        page.Add($"<section><h2>Timeline</h2>");
        if (chain.Liquids.Flows.Count == 0)
        {
            AddChart(RowLanes.Legend, rows.AddHolds, rows.AddDevices);
        }
        else
        {
            AddChart(liquids.Legend, rows.AddHolds, liquids.Add);
            page.Add($"""<details class="more"><summary>Each valve and pump</summary>""");
            AddChart(RowLanes.Legend, rows.AddDevices);
            page.Add($"</details>");
        }

        page.Add($"</section>");
    }

    private void AddChart(IEnumerable<(string Style, string Meaning)> legend, params Action[] lanes)
    {
        page.Add($"""<p class="legend">""");
        foreach (var (style, meaning) in chain.Pauses.Count > 0 ? legend.Append(("pause", "Stood still")) : legend)
        {
            page.Add($"""<span><i class="{style}"></i>{meaning}</span>""");
        }

        // Sections rule the chart where there are any, and else the ticks do.
        var tick = chain.Sections.Count > 1 ? 200 : _scale.Percent(_scale.Tick);
        var sections = _scale.Thin(chain.Sections, one => (one.From, one.To), one => one.Trouble is null ? 0 : 1);
        var pauses = _scale.Thin(chain.Pauses, pause => (pause.From, pause.To), pause => (pause.To - pause.From).Ticks);
        page.Add($"""</p><div class="timeline" style="--tick:{tick:0.####}%">""");
        AddBackdrop(sections, pauses);
        AddAxis();
        AddSections(sections);
        AddPauses("Suspended", pauses.FindAll(pause => pause.Item.IsSuspension));
        AddPauses("Not running", pauses.FindAll(pause => !pause.Item.IsSuspension));
        Array.ForEach(lanes, add => add());
        page.Add($"</div>");
    }

    private void AddBackdrop(List<Mark<ChainSection>> sections, List<Mark<ChainPause>> pauses)
    {
        page.Add($"""<div class="backdrop">""");
        foreach (var band in sections.Where((band, index) => index % 2 == 1 && _scale.MayFitLabel(band.From, band.To)))
        {
            page.Add($"""<i class="shade" style="{_scale.Place(band.From, band.To)}"></i>""");
        }

        pauses.ForEach(pause => page.Add($"""<i class="pause" style="{_scale.Place(pause.From, pause.To)}"></i>"""));
        foreach (var link in chain.Links.Where(link => link.Run.Outcome != RunOutcome.Completed))
        {
            page.Add($"""<i class="halt" style="left:{_scale.Percent(link.Halt):0.###}%"></i>""");
        }

        page.Add($"</div>");
    }

    private void AddAxis()
    {
        var hasClock = _scale.Tick >= TimeSpan.FromMinutes(5);
        var format = _scale.Span.TotalDays > 6 ? "d MMM" : "ddd HH:mm";
        page.Add($"""<div class="lane axis{(hasClock ? " clock" : "")}"><span></span><div class="track">""");
        for (var at = TimeSpan.Zero; at < _scale.Span; at += _scale.Tick)
        {
            page.Add($"""<i style="{_scale.Place(at, _scale.Span)}">""");
            page.AddLabel(hasClock ? $"{chain.Clock(at, format)}\n{Elapsed.Brief(at)}" : Elapsed.Brief(at));
            page.Add($"</i>");
        }

        page.Add($"</div></div>");
    }

    private void AddSections(List<Mark<ChainSection>> bands)
    {
        if (bands.Count == 0)
        {
            return;
        }

        var name = chain.Last.SectionCount > 0 ? "Sections" : "Passes";
        page.Add($"""<div class="lane bands"><span><b>{name}</b></span><div class="track">""");
        foreach (var band in bands)
        {
            var (section, place) = (band.Item, _scale.Place(band.From, band.To));
            var tone =
                section == chain.Unfinished ? " " + ReportOutcome.Tone(chain)
                : section.Trouble is { } row ? " " + ReportText.Tone(row.Result)
                : "";
            var tip = $"{section.Name}\n{chain.Clock(section.From)}, {Elapsed.Brief(section.To - section.From)}";
            page.Add($"""<i class="band{tone}" style="{place}" title="{tip}{band.Others}">""");
            if (_scale.MayFitLabel(band.From, band.To))
            {
                // The name covers the number wherever there is room for it.
                page.AddLabel(LastNumber.Match(section.Name).Value);
                page.AddLabel(section.Name, "cover");
            }

            page.Add($"</i>");
        }

        page.Add($"</div></div>");
    }

    private void AddPauses(string name, List<Mark<ChainPause>> pauses)
    {
        if (pauses.Count == 0)
        {
            return;
        }

        page.Add($"""<div class="lane hold"><span>{name}</span><div class="track">""");
        foreach (var pause in pauses)
        {
            var length = Elapsed.Brief(pause.Item.To - pause.Item.From);
            var tip = $"{name} from {chain.Clock(pause.Item.From)}, for {length}{pause.Others}";
            page.Add($"""<i class="wait late" style="{_scale.Place(pause.From, pause.To)}" title="{tip}">""");
            page.AddLabel(length);
            page.Add($"</i>");
        }

        page.Add($"</div></div>");
    }
}
