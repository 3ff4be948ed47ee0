using System.Globalization;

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

        title ??= FileName(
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

        if (records.Count > 1)
        {
            page.Add($"<nav>");
            records.ForEach(record =>
                page.Add(
                    $"""<a href="#run-{record.Run.Number}" class="badge {Tone(record.Run)}">Run {record.Run.Number}: {record.Run.Outcome}</a>"""
                )
            );
            page.Add($"</nav>");
        }

        foreach (var record in records)
        {
            cancel.ThrowIfCancellationRequested();
            page.Add($"""<article id="run-{record.Run.Number}">""");
            AddSummary(page, record, records.Count);
            new ReportTimeline(page, record).Add();
            ReportTables.AddRows(page, record.Rows);
            ReportTables.AddDevices(page, record.Run);
            page.Add($"</article>");
        }

        page.Add(
            $"</main><footer>Made from {FileName(journalPath)}. States are those that the devices confirmed, row by row.</footer></body></html>"
        );
        return page.ToString();
    }

    // The journal may come from another system, with the other kind of slash.
    private static string FileName(string path) => path.Substring(path.LastIndexOfAny(['/', '\\']) + 1);

    private static string Tone(JournalRun run) =>
        run.Outcome switch
        {
            RunOutcome.Completed => "good",
            RunOutcome.Cancelled => "late",
            _ => "bad",
        };

    private static void AddSummary(Html page, RunRecord record, int runCount)
    {
        var (run, rows, _) = record;
        string?[] facts =
        [
            runCount > 1 ? $"Run {run.Number} of {runCount}" : null,
            "Started " + run.Start.ToString("yyyy-MM-dd HH:mm:ss 'UTC'zzz", CultureInfo.InvariantCulture),
            runCount > 1 && run.Protocol.Length > 0 ? FileName(run.Protocol) : null,
            run.StartRow is { } row ? $"From row {row}" : null,
            run.IsRehearsal ? "Rehearsal on simulated devices" : null,
        ];
        page.Add(
            $"""<p class="facts"><b class="badge {Tone(run)}">{run.Outcome}</b> {string.Join(" · ", facts.OfType<string>())}</p>"""
        );

        var (confirmed, late) = (rows.Count(row => row.Status == RowStatus.Confirmed), rows.Count(row => row.IsLate));
        var lateness = rows.Select(row => row.Lateness).DefaultIfEmpty().OrderBy(time => time).ToList();
        var typical = lateness[(int)Math.Ceiling(lateness.Count * 0.95) - 1];
        page.Add(
            $"""
            <dl class="tiles">
            <div><dt>Rows confirmed</dt><dd>{confirmed:N0} <small>of {run.RowCount:N0}</small></dd></div>
            <div><dt>Run time</dt><dd>{Elapsed.Brief(run.Duration)} <small>expected {Elapsed.Brief(
                run.ExpectedTime
            )}</small></dd></div>
            <div><dt>Late rows</dt><dd>{late:N0} <small>over {Elapsed.Brief(
                ProtocolResult.LateAfter
            )} after their time</small></dd></div>
            <div><dt>Worst lateness</dt><dd>{Elapsed.Brief(lateness[lateness.Count - 1])} <small>{(
                rows.Count < 20 ? "from planned to started" : $"95% within {Elapsed.Brief(typical)}"
            )}</small></dd></div>
            </dl>
            """
        );

        if (run.Findings().ToList() is [_, ..] findings)
        {
            page.Add($"""<section class="faults"><h2>What went wrong</h2><ul>""");
            findings.ForEach(finding => page.Add($"<li>{finding}</li>"));
            page.Add($"</ul></section>");
        }

        if (run.Warnings.Count > 0)
        {
            page.Add($"""<section class="notice"><h2>Warnings</h2><ul>""");
            run.Warnings.ForEach(warning => page.Add($"<li>{warning}</li>"));
            page.Add($"</ul>{(run.MoreWarnings > 0 ? $"The journal has {run.MoreWarnings} more." : "")}</section>");
        }
    }
}
