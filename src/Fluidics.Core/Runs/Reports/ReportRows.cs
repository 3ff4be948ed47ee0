namespace Fluidics.Runs;

/// <summary>The rows of a chain as tables, folded by section under a line that says what went in.</summary>
internal sealed class ReportRows(Html page, RunChain chain)
{
    private const int MostRows = 2000;
    private const int MostSections = 400;
    private const int MostChips = 12;

    /// <summary>A run with no more rows than this is short enough to show unfolded.</summary>
    private const int FewRows = 30;

    private readonly bool _hasVolumes = chain.Rows.Exists(row => row.Result.Microliters is not null);
    private readonly bool _hasNotes = chain.Rows.Exists(row => row.Result is not { Note: "", Error: null });

    public void Add()
    {
        var sections = Choose(chain.Sections, MostSections, section => section.Rows.Max(Concern));
        var rows = chain.Sections.Count == 0 ? chain.Rows : [.. sections.SelectMany(section => section.Rows)];
        var shown = Choose(rows, MostRows, Concern);
        page.Add($"<section><h2>{(sections.Count == 0 ? "Rows" : "Rows by section")}</h2>");
        if (shown.Count < chain.Rows.Count)
        {
            page.Add($"""<p class="hint">{shown.Count:N0} of {chain.Rows.Count:N0} rows""");
            if (sections.Count < chain.Sections.Count)
            {
                page.Add($"in {sections.Count:N0} of {chain.Sections.Count:N0} sections");
            }

            page.Add($"are shown: the first, the last, and those that went wrong or started latest.");
            page.Add($"Import-FluidJournal gives them all.</p>");
        }

        if (sections.Count == 0)
        {
            AddUnnamed(shown);
        }

        var isShown = new HashSet<ProtocolResult>(shown.Select(row => row.Result));
        sections.ForEach(section => AddSection(section, section.Rows.FindAll(row => isShown.Contains(row.Result))));
        page.Add($"</section>");
    }

    /// <summary>Zero for a row that went as planned.</summary>
    private static long Concern(ChainRow row) => row.IsConfirmed && !row.Result.IsLate ? 0 : row.Weight;

    /// <summary>Past the limit, a quarter of it goes to each end and half to what is of most concern.</summary>
    private static List<T> Choose<T>(List<T> items, int limit, Func<T, long> concern)
    {
        if (items.Count <= limit)
        {
            return items;
        }

        var edge = limit / 4;
        var ranked = items.Select((item, index) => (Index: index, Concern: concern(item)));
        var worst = ranked.Where(item => item.Concern > 0).OrderByDescending(item => item.Concern).Take(2 * edge);
        var notable = new HashSet<int>(worst.Select(item => item.Index));
        return [.. items.Where((_, index) => index < edge || index >= items.Count - edge || notable.Contains(index))];
    }

    private void AddUnnamed(List<ChainRow> rows)
    {
        if (rows.Count <= FewRows)
        {
            AddTable(rows);
            return;
        }

        page.Add($"""<details class="more"><summary>{ReportText.Count(rows.Count, "row")}</summary>""");
        AddTable(rows);
        page.Add($"</details>");
    }

    private void AddSection(ChainSection section, List<ChainRow> shown)
    {
        var (trouble, late) = (section.Trouble?.Result, section.Rows.Count(row => row.Result.IsLate));
        var isLeft = section == chain.Unfinished;
        var (tone, verdict) =
            trouble is { Status: not RowStatus.Interrupted } ? ("bad", ReportText.Verdict(trouble))
            : isLeft ? (ReportOutcome.Tone(chain), "Ends here")
            : trouble is not null ? ("late", "Resumed")
            : late > 0 ? ("late", ReportText.Count(late, "late row"))
            : ("good", "Done");
        var isOpen = trouble is not null || isLeft || chain.Rows.Count <= FewRows;
        var length = Elapsed.Brief(section.To - section.From);
        page.Add($"""<details class="fold"{(isOpen ? " open" : "")}><summary><b>{section.Name}</b>""");
        page.Add($"""<span class="when">{chain.Clock(section.From)} · {length}</span><span class="chips">""");
        AddChips(section);
        page.Add($"""</span><span class="result {tone}">{verdict}</span></summary>""");
        if (shown.Count < section.Rows.Count)
        {
            page.Add($"""<p class="hint">{shown.Count:N0} of its {section.Rows.Count:N0} rows are shown.</p>""");
        }

        AddTable(shown);
        page.Add($"</details>");
    }

    private void AddChips(ChainSection section)
    {
        var liquids = chain.Liquids.In(section).ToLookup(flow => flow.Flow.Liquid);
        foreach (var flows in liquids.Take(MostChips))
        {
            page.Add($"""<span style="--liquid:{chain.Liquids.ColourOf(flows.Key)}"><i class="swatch"></i>""");
            page.Add($"{flows.Key} <small>{ChainLiquids.Amount(flows)}</small></span>");
        }

        if (liquids.Count > MostChips)
        {
            page.Add($"<small>and {liquids.Count - MostChips:N0} more</small>");
        }
    }

    private void AddTable(List<ChainRow> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        page.Add($"""<div class="scroll"><table class="rows"><thead><tr>""");
        AddCell(chain.Last.SectionCount > 0, $"""<th class="n">Step</th>""");
        page.Add($"""<th class="n">Row</th><th>Device</th><th>Action</th><th>Result</th>""");
        AddCell(_hasVolumes, $"""<th class="n">Given</th>""");
        page.Add($"""<th class="n">Planned</th><th class="n">Started</th><th class="n">Confirmed</th>""");
        AddCell(_hasNotes, $"<th>Note</th>");
        page.Add($"</tr></thead><tbody>");
        rows.ForEach(AddRow);
        page.Add($"</tbody></table></div>");
    }

    private void AddRow(ChainRow row)
    {
        var result = row.Result;
        var given = result.Microliters is { } volume ? ReportText.Volume(volume) : "";
        var (planned, started) = (Elapsed.Exact(row.Planned), Elapsed.Exact(row.Started));
        var confirmed = row.Confirmed is { } at ? Elapsed.Exact(at) : "";
        page.Add($"<tr>");
        AddCell(chain.Last.SectionCount > 0, $"""<td class="n">{result.Step}</td>""");
        page.Add($"""<td class="n">{result.Row}</td><td>{result.Device}</td><td>{result.Action} {result.Value}</td>""");
        page.Add($"""<td class="result {ReportText.Tone(result)}">{ReportText.Verdict(result)}</td>""");
        AddCell(_hasVolumes, $"""<td class="n">{given}</td>""");
        page.Add($"""<td class="n">{planned}</td><td class="n">{started}</td><td class="n">{confirmed}</td>""");
        AddCell(_hasNotes, $"""<td class="note">{$"{result.Note}\n{result.Error}".Trim('\n')}</td>""");
        page.Add($"</tr>");
    }

    private void AddCell(bool hasColumn, FormattableString cell)
    {
        if (hasColumn)
        {
            page.Add(cell);
        }
    }
}
