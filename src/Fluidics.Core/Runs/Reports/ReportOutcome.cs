namespace Fluidics.Runs;

/// <summary>The top of a report: whether it worked, how far it came, and what is in doubt.</summary>
internal sealed class ReportOutcome(Html page, RunChain chain)
{
    private const int MostSuspensions = 10;

    public static string Tone(RunChain chain) =>
        chain.Last.Outcome switch
        {
            RunOutcome.Completed => Doubts(chain).Count > 0 ? "late" : "good",
            RunOutcome.Cancelled => "late",
            _ => "bad",
        };

    public void Add(bool isOneOfMany)
    {
        var run = chain.First;
        string?[] facts =
        [
            isOneOfMany ? chain.Name : null,
            run.IsRehearsal ? "Rehearsal on simulated devices" : null,
            "Started " + chain.Clock(TimeSpan.Zero, "ddd yyyy-MM-dd HH:mm:ss 'UTC'zzz"),
            (chain.Last.Outcome == RunOutcome.Unfinished ? "Last line " : "Ended ") + chain.Clock(chain.Duration),
            isOneOfMany && run.Protocol.Length > 0 ? ReportText.FileName(run.Protocol) : null,
            run.StartRow is { } row ? $"From row {row}" : null,
            run.StartRow is null && run.FirstStep > 1 ? $"From step {run.FirstStep}" : null,
        ];
        page.Add($"""<div class="outcome {Tone(chain)}"><h2>{Headline()}{Alarm()}</h2>""");
        page.Add($"""<p class="facts">{string.Join(" · ", facts.OfType<string>())}</p>""");
        AddList([.. chain.Last.Findings()]);
        page.Add($"</div>");
        AddTiles();
        AddNotice("Interruptions", [.. Resumptions(), .. Suspensions()]);
        AddNotice("Warnings", [.. chain.Links.SelectMany(Warnings)]);
    }

    private static List<ChainRow> Doubts(RunChain chain) =>
        chain.Rows.FindAll(row => row.Result.Status == RowStatus.InDoubt);

    private string Headline()
    {
        var place = chain.Sections.LastOrDefault() is { } section ? $" in {section.Name}" : "";
        var doubts = Doubts(chain).Count is > 0 and var count
            ? $", with {ReportText.Count(count, "row")} in doubt"
            : "";
        var resumed = chain.Links.Count > 1 ? " after being resumed" : "";
        return chain.Last.Outcome switch
        {
            RunOutcome.Completed => $"Completed{resumed}{doubts}",
            RunOutcome.Faulted => $"Faulted{place}{doubts}",
            RunOutcome.Cancelled => $"Cancelled{place}{doubts}",
            _ when chain.Last.Suspensions is [.., (_, null)] => $"Unfinished: suspended{place}{doubts}",
            _ => $"Unfinished{(place.Length > 0 ? ": last seen" : "")}{place}{doubts}",
        };
    }

    /// <summary>What needs someone at the bench must not wait for the small print.</summary>
    private string Alarm()
    {
        var names = chain.Last.SafeStates.Where(safe => safe.Problem is not null).Select(safe => safe.Device).ToList();
        return names.Count > 0 ? $". Not in a safe state: {string.Join(", ", names)}" : "";
    }

    private void AddTiles()
    {
        page.Add($"""<dl class="tiles">""");
        AddReach();

        var confirmed = chain.Rows.Where(row => row.IsConfirmed).Select(row => row.Result.Step).Distinct().Count();
        var total = chain.Last.FirstStep - chain.First.FirstStep + chain.Last.RowCount;
        AddTile("Rows confirmed", $"{confirmed:N0}", $"of {total:N0}");
        AddTile("Run time", $"{Elapsed.Brief(chain.Duration)}", $"expected {Elapsed.Brief(chain.First.ExpectedTime)}");

        var flows = chain.Liquids.Flows;
        if (flows.Exists(flow => flow.Flow.Microliters is not null))
        {
            var volume = ReportText.Volume(flows.Sum(flow => flow.Flow.Microliters ?? 0));
            var more = flows.Exists(flow => flow.Flow.Microliters is null) ? " or more" : "";
            AddTile("Liquid given", $"{volume}{more}", $"calculated, not measured");
        }

        var lateness = chain.Rows.Select(row => row.Result.Lateness).DefaultIfEmpty().OrderBy(time => time).ToList();
        var worst = Elapsed.Brief(lateness[lateness.Count - 1]);
        var typical = Elapsed.Brief(lateness[(int)Math.Ceiling(lateness.Count * 0.95) - 1]);
        var spread = lateness.Count < 20 ? "from planned to started" : $"95% within {typical}";
        var (late, limit) = (chain.Rows.Count(row => row.Result.IsLate), Elapsed.Brief(ProtocolResult.LateAfter));
        AddTile("Late rows", $"{late:N0}", $"by more than {limit}");
        AddTile("Worst lateness", $"{worst}", $"{spread}");
        page.Add($"</dl>");
    }

    private void AddReach()
    {
        if (chain.Rows.LastOrDefault()?.Result is not { } last || chain.Sections.Count == 0)
        {
            return;
        }

        if (chain.Last.SectionCount == 0)
        {
            AddTile("Pass reached", $"{last.Pass:N0}", $"of {chain.Last.Repeat:N0}");
        }
        else if (chain.IsFromTop && !chain.Links.Exists(link => link.Run.HasGap))
        {
            var reached = chain.Sections.Count(section => section.Rows[0].Is("Section"));
            AddTile("Sections reached", $"{reached:N0} of {chain.Last.SectionCount:N0}", $"up to {last.Section}");
        }
        else
        {
            AddTile(
                "Sections shown",
                $"{chain.Sections.Count:N0} of {chain.Last.SectionCount:N0}",
                $"up to {last.Section}"
            );
        }
    }

    private void AddTile(string name, FormattableString value, FormattableString remark)
    {
        var (large, small) = (FormattableString.Invariant(value), FormattableString.Invariant(remark));
        page.Add($"<div><dt>{name}</dt><dd>{large} <small>{small}</small></dd></div>");
    }

    private IEnumerable<string> Resumptions()
    {
        foreach (var (link, next) in chain.Links.Zip(chain.Links.Skip(1), (link, next) => (link, next)))
        {
            var run = link.Run;
            var place = run.LastRow is { Section.Length: > 0 } last ? $" in {last.Section}" : "";
            string?[] sentences =
            [
                run.Outcome == RunOutcome.Unfinished
                    ? $"Run {run.Number} died{place}, some time after {chain.Clock(link.End)}."
                    : $"Run {run.Number} stopped{place} at {chain.Clock(link.Halt)}.",
                run.Stop?.Message,
                run.LastRow is { Status: not RowStatus.Confirmed } row
                    ? $"{row}: {ReportText.Verdict(row).ToLowerInvariant()}."
                    : null,
                run.Outcome == RunOutcome.Unfinished && run.SafeStates.Count == 0
                    ? "No device was put in its safe state."
                    : null,
                .. run
                    .SafeStates.Where(safe => safe.Problem is not null)
                    .Select(safe => $"{safe.Device} could not be put in its safe state."),
                $"Run {next.Run.Number} resumed it at {chain.Clock(next.Offset)}, "
                    + $"{Elapsed.Brief(next.Offset - link.End)} later.",
            ];
            yield return string.Join(" ", sentences.OfType<string>());
        }
    }

    private IEnumerable<string> Suspensions()
    {
        var all = chain.Pauses.FindAll(pause => pause.IsSuspension);
        foreach (var (from, to, _) in all.Take(MostSuspensions))
        {
            var place = chain.Sections.FindLast(section => section.From <= from) is { } at ? $" in {at.Name}" : "";
            var length = to > from ? $"for {Elapsed.Brief(to - from)}" : "and not seen to go on";
            yield return $"Suspended{place} at {chain.Clock(from)}, {length}.";
        }

        if (all.Count > MostSuspensions)
        {
            yield return $"The timeline shows {ReportText.Count(all.Count - MostSuspensions, "more suspension")}.";
        }
    }

    private IEnumerable<string> Warnings(ChainLink link)
    {
        var run = link.Run;
        string[] more = run.MoreWarnings > 0 ? [$"The journal has {run.MoreWarnings} more."] : [];
        return run.Warnings.Concat(more).Select(text => chain.Links.Count > 1 ? $"Run {run.Number}. {text}" : text);
    }

    private void AddNotice(string heading, List<string> items)
    {
        if (items.Count > 0)
        {
            page.Add($"""<section class="notice"><h2>{heading}</h2>""");
            AddList(items);
            page.Add($"</section>");
        }
    }

    private void AddList(List<string> items)
    {
        if (items.Count > 0)
        {
            page.Add($"<ul>");
            items.ForEach(item => page.Add($"<li>{item}</li>"));
            page.Add($"</ul>");
        }
    }
}
