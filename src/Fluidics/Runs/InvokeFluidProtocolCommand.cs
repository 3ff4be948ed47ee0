using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(
    VerbsLifecycle.Invoke,
    "FluidProtocol",
    DefaultParameterSetName = nameof(InputObject),
    SupportsShouldProcess = true
)]
[OutputType(typeof(ProtocolResult))]
public sealed class InvokeFluidProtocolCommand : ProtocolCmdlet
{
    private const int Listed = 5;

    [Parameter]
    public string? JournalPath { get; set; }

    [Parameter]
    [Number]
    public Number? StartRow { get; set; }

    [Parameter]
    [Number]
    public Number? StartStep { get; set; }

    [Parameter]
    public SwitchParameter Resume { get; set; }

    [Parameter]
    [Choice]
    public InDoubtChoice InDoubt { get; set; }

    [Parameter]
    public SwitchParameter RealTime { get; set; }

    [Parameter]
    [Duration]
    public Duration? MaxLateness { get; set; }

    private protected override void Begin()
    {
        base.Begin();
        var problem =
            (Resume ? 1 : 0) + (StartRow is null ? 0 : 1) + (StartStep is null ? 0 : 1) > 1
                ? "-Resume, -StartRow and -StartStep each say where to begin. Give one of them."
            : Resume && !IsBound(nameof(JournalPath))
                ? "-Resume reads where the run ended from its journal. Give -JournalPath."
            : !Resume && IsBound(nameof(InDoubt)) ? "-InDoubt is about the step at which a run ended. Add -Resume."
            : null;
        _ = problem is null ? 0 : throw Require.Invalid(problem);
    }

    private protected override void Process(ProtocolSheet sheet)
    {
        var bench = RouteLookup.Connected;
        var journal = IsBound(nameof(JournalPath)) ? ResolveFile(null, JournalPath) : null;
        var point = Resume ? FindResumePoint(journal!, sheet, bench) : null;
        if (point is { IsComplete: true })
        {
            WriteWarning($"The last run in {journal} has done all its steps, so there is nothing to resume.");
            return;
        }

        var options = new RunOptions
        {
            JournalPath = journal,
            Repeat = Repeat?.ToInteger(nameof(Repeat)) ?? point?.Repeat ?? 1,
            RepeatInterval = RepeatInterval?.ToTimeSpan(nameof(RepeatInterval)) ?? point?.RepeatInterval,
            StartRow = StartRow?.ToInteger(nameof(StartRow)),
            StartStep = StartStep?.ToInteger(nameof(StartStep)),
            Resume = point,
            RealTime = RealTime,
            MaxLateness = MaxLateness is null
                ? null
                : Require.Range(
                    MaxLateness.ToTimeSpan(nameof(MaxLateness)),
                    TimeSpan.FromMilliseconds(1),
                    Durations.Longest,
                    nameof(MaxLateness)
                ),
        };
        var run = new ProtocolRun(RunPlan.For(sheet, bench, options, Cancel), options);
        foreach (var warning in Few([.. run.Plan.Problems.Select(problem => problem.ToString())]))
        {
            WriteWarning(warning);
        }

        if (point is null)
        {
            WarnOfSkippedRows(run);
        }

        var name = sheet.Path is null ? "Protocol" : System.IO.Path.GetFileName(sheet.Path);
        var dangers = run
            .Schedule.Steps.SelectMany(step => step.Action.Moves, (step, move) => (step.Row, move.Change.Danger))
            .Where(step => step.Danger is not null)
            .GroupBy(step => step.Danger)
            .Select(alike =>
                $"{string.Join(", ", Few([.. alike.Select(step => $"Row {step.Row.Row} ({step.Row})")]))}: {alike.Key}"
            )
            .ToList();
        if (
            Approve(
                run.Devices.Count > 0 ? string.Join(", ", run.Devices) : "no device",
                $"{(point is null ? $"Run {name}" : $"Resume {name} at step {point.Step},")} "
                    + $"for about {Elapsed.Brief(run.Schedule.ExpectedTime)}",
                dangers.Count == 0 ? null : string.Join(" ", dangers)
            )
        )
        {
            Follow(run, name);
        }
    }

    private static string[] Few(string[] all) =>
        all.Length <= Listed ? all : [.. all.Take(Listed), $"and {all.Length - Listed} more"];

    private void WarnOfSkippedRows(ProtocolRun run)
    {
        var states = run.Schedule.SkippedSteps.SelectMany(step =>
            step.Action.Results.Select(result => (Step: step, result.Target, Part: result.State))
        );
        var left = states
            .GroupBy(state => (state.Target.Name, state.Part.Part), (_, same) => same.Last())
            .Where(state => !state.Part.IsIdle);
        if (
            left.Select(state => state.Step.Row)
                .Distinct()
                .OrderBy(row => row.Row)
                .Select(row => $"row {row.Row} ({row})")
                .ToArray()
            is [_, ..] rows
        )
        {
            WriteWarning(
                $"{(StartRow is null ? nameof(StartStep) : nameof(StartRow))} skips "
                    + $"rows whose settings would still hold: {string.Join(", ", Few(rows))}. "
                    + "They are not replayed, so see that the devices are set that way."
            );
        }
    }

    private ResumePoint FindResumePoint(string journal, ProtocolSheet sheet, Workbench bench)
    {
        ProtocolProblem.ThrowErrors(sheet.Problems, sheet.Path);

        return ResumeReader.Read(journal, sheet, bench, Cancel) with
        {
            Choice = IsBound(nameof(InDoubt)) ? Require.Defined(InDoubt, nameof(InDoubt)) : null,
        };
    }
}
