using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>One run of a chain.</summary>
/// <param name="Offset">When it began, from the start of the chain.</param>
internal sealed record ChainLink(RunRecord Record, TimeSpan Offset)
{
    public JournalRun Run => Record.Run;

    /// <summary>When it began to stop, or else the time of its last line.</summary>
    public TimeSpan Halt => Offset + (Run.Stop?.At ?? Run.Duration);

    public TimeSpan End => Offset + Run.Duration;
}

/// <summary>A row with its times counted from the start of its chain.</summary>
internal sealed record ChainRow(ProtocolResult Result, ChainLink Link)
{
    public TimeSpan Planned => Link.Offset + Result.Planned;

    public TimeSpan Started => Link.Offset + Result.Started;

    public TimeSpan? Confirmed => Link.Offset + Result.Confirmed;

    public TimeSpan End => Confirmed ?? Link.Halt;

    public bool IsConfirmed => Result.Status == RowStatus.Confirmed;

    /// <summary>How much the row deserves to be shown, where not all can be.</summary>
    public long Weight => IsConfirmed ? Result.Lateness.Ticks : long.MaxValue;

    public bool Is(string action) => Result.Action.Equals(action, StringComparison.OrdinalIgnoreCase);
}

/// <summary>A time in which a chain stood still.</summary>
/// <param name="IsSuspension">False for the time between a run and the one that resumed it.</param>
internal sealed record ChainPause(TimeSpan From, TimeSpan To, bool IsSuspension);

/// <summary>A run and the runs that resumed it, as one method on one clock.</summary>
internal sealed class RunChain
{
    private RunChain(List<RunRecord> records)
    {
        var end = TimeSpan.Zero;
        foreach (var record in records)
        {
            // A rehearsal ends in the future, and the run that resumes it goes on from there.
            var link = new ChainLink(record, Durations.Max(end, record.Run.Start - records[0].Run.Start));
            if (Links.Count > 0)
            {
                Pauses.Add(new ChainPause(end, link.Offset, IsSuspension: false));
            }

            foreach (var (from, to) in link.Run.Suspensions)
            {
                Pauses.Add(new ChainPause(link.Offset + from, link.Offset + to ?? link.Halt, IsSuspension: true));
            }

            Links.Add(link);
            Rows.AddRange(record.Rows.Select(row => new ChainRow(row, link)));
            end = link.End;
        }

        Duration = end;
        Sections = ChainSection.Split(Rows, end, hasPasses: Last.Repeat > 1);
        Liquids = new ChainLiquids(Links);
    }

    public List<ChainLink> Links { get; } = [];

    public List<ChainRow> Rows { get; } = [];

    public List<ChainPause> Pauses { get; } = [];

    /// <summary>Empty for a sheet with neither sections nor passes.</summary>
    public List<ChainSection> Sections { get; }

    /// <summary>The section in which it ended early, if it did.</summary>
    public ChainSection? Unfinished => Last.Outcome == RunOutcome.Completed ? null : Sections.LastOrDefault();

    public ChainLiquids Liquids { get; }

    public TimeSpan Duration { get; }

    public JournalRun First => Links[0].Run;

    public JournalRun Last => Links[Links.Count - 1].Run;

    /// <summary>Such as "Run 2" or "Runs 2, 3".</summary>
    public string Name => (Links.Count > 1 ? "Runs " : "Run ") + string.Join(", ", Links.Select(l => l.Run.Number));

    /// <summary>Whether it began at the first row, so that its sections can be counted.</summary>
    public bool IsFromTop => First.FirstStep == 1 && First.StartRow is null;

    /// <summary>Each device once, as the first run that used it found it.</summary>
    public IEnumerable<JournalDevice> Devices =>
        Links.SelectMany(link => link.Run.Devices).GroupBy(device => device.Name).Select(same => same.First());

    /// <summary>The chains of a journal, in the order in which they last ran.</summary>
    public static List<RunChain> Join(List<RunRecord> records)
    {
        var chains = new List<List<RunRecord>>();
        foreach (var record in records)
        {
            // A run on simulators finishes nothing that real devices began.
            var run = record.Run;
            var earlier = run.IsResumed
                ? chains.FindLast(chain => IsSimulated(chain[0].Run) == IsSimulated(run))
                : null;
            if (earlier?[0].Run.Fingerprint == run.Fingerprint)
            {
                earlier.Add(record);
            }
            else
            {
                chains.Add([record]);
            }
        }

        return [.. chains.Select(chain => new RunChain(chain)).OrderBy(chain => chain.Last.Number)];
    }

    /// <summary>The time on the bench's clock, in the zone in which the chain began.</summary>
    public string Clock(TimeSpan at, string format = "ddd HH:mm") =>
        (First.Start + at).ToString(format, System.Globalization.CultureInfo.InvariantCulture);

    private static bool IsSimulated(JournalRun run) =>
        run.IsRehearsal || (run.Devices.Count > 0 && run.Devices.TrueForAll(one => RigMatches.IsSimulated(one.Port)));
}
