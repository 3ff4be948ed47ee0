namespace Fluidics.Runs;

/// <summary>The page for a journal. It has no script and loads nothing.</summary>
internal static class RunReport
{
    private const string Generator = "<meta name=\"generator\" content=\"Fluidics\">";

    /// <summary>Whether a file begins as a report does.</summary>
    public static bool IsReport(string path) => Files.TextFile.Guard(path, "read", () =>
        {
            using var reader = new StreamReader(path);
            var start = new char[500];
            return new string(start, 0, reader.ReadBlock(start, 0, start.Length)).Contains(Generator);
        });

    public static string Render(string journalPath, string? title, Action<int> skipped, CancellationToken cancel)
    {
        var damaged = new List<int>();
        var records = RunRecord.ReadAll(journalPath, damaged.Add, cancel);
        damaged.ForEach(skipped);
        if (records.Count == 0)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{journalPath} holds no run, so there is nothing to report. Give the -JournalPath of a run that began."
            );
        }

        title ??= ReportText.FileName(
            records[records.Count - 1].Run.Protocol is { Length: > 0 } protocol ? protocol : journalPath
        );
        var page = new Html();
        page.Add(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8"><meta name="generator" content="Fluidics">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title} · Fluidics run report</title>
            """
        );
        page.AddStyle(ReportStyle.Css);
        page.Add($"""</head><body><header><p class="kind">Fluidics run report</p><h1>{title}</h1></header><main>""");
        if (damaged.Count > 0)
        {
            var lines =
                string.Join(", ", damaged.Take(20)) + (damaged.Count > 20 ? $" and {damaged.Count - 20} more" : "");
            page.Add($"""<p class="notice">Cut or damaged lines of the journal were passed over: {lines}.</p>""");
        }

        // The latest comes first, since that is the one that the reader has come for.
        var chains = RunChain.Join(records);
        chains.Reverse();
        if (chains.Count > 1)
        {
            AddLinks(page, chains);
        }

        foreach (var chain in chains)
        {
            cancel.ThrowIfCancellationRequested();
            page.Add($"""<article id="run-{chain.First.Number}">""");
            new ReportOutcome(page, chain).Add(isOneOfMany: chains.Count > 1);
            new ReportTimeline(page, chain).Add();
            ReportTotals.Add(page, chain);
            new ReportRows(page, chain).Add();
            ReportDevices.Add(page, chain);
            page.Add($"</article>");
        }

        page.Add($"</main><footer>Made from {ReportText.FileName(journalPath)}.");
        page.Add($"States are those that the devices confirmed, row by row.</footer></body></html>");
        return page.ToString();
    }

    private static void AddLinks(Html page, List<RunChain> chains)
    {
        page.Add($"<nav>");
        foreach (var chain in chains)
        {
            var (tone, text) = (ReportOutcome.Tone(chain), $"{chain.Name}: {chain.Last.Outcome}");
            page.Add($"""<a href="#run-{chain.First.Number}" class="badge {tone}">{text}</a>""");
        }

        page.Add($"</nav>");
    }
}
