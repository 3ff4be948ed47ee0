using System.Management.Automation.Host;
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
    public Number? Repeat { get; set; }

    [Parameter]
    [Duration]
    public Duration? RepeatInterval { get; set; }

    [Parameter]
    [Number]
    public Number? StartRow { get; set; }

    [Parameter]
    public SwitchParameter RealTime { get; set; }

    [Parameter]
    [Duration]
    public Duration? MaxLateness { get; set; }

    private protected override void Process(ProtocolSheet sheet)
    {
        var options = new RunOptions
        {
            JournalPath = IsBound(nameof(JournalPath)) ? ResolveFile(null, JournalPath) : null,
            Repeat = Repeat?.ToInteger(nameof(Repeat)) ?? 1,
            RepeatInterval = RepeatInterval?.ToTimeSpan(nameof(RepeatInterval)),
            StartRow = StartRow?.ToInteger(nameof(StartRow)),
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
        var run = new ProtocolRun(PlanForConnected(sheet, options), options);
        foreach (var warning in Few([.. run.Plan.Problems.Select(problem => problem.ToString())]))
        {
            WriteWarning(warning);
        }

        WarnOfSkippedRows(run);
        var name = sheet.Path is null ? "Protocol" : System.IO.Path.GetFileName(sheet.Path);
        var dangers = run
            .Schedule.Steps.Where(step => step.Action.Danger is not null)
            .GroupBy(step => step.Action.Danger)
            .Select(alike =>
                $"{string.Join(", ", Few([.. alike.Select(step => $"Row {step.Row.Row} ({step.Row})")]))}: {alike.Key}"
            )
            .ToList();
        if (
            Approve(
                string.Join(", ", run.Devices),
                $"Run {name} for about {Elapsed.Brief(run.Schedule.ExpectedTime)}",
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
            step.Action.Result.Select(part => (Step: step, Part: part))
        );
        var left = states
            .GroupBy(state => (state.Step.Target.Name, state.Part.Part), (_, same) => same.Last())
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
                $"StartRow skips rows whose settings would still hold: {string.Join(", ", Few(rows))}. "
                    + "They are not replayed, so see that the devices are set that way."
            );
        }
    }

    private void Follow(ProtocolRun run, string name)
    {
        var progress = new RunProgress(run);
        var background = new BackgroundRun(run, RunListing.Publish(run, progress), Cancel);
        try
        {
            while (!background.IsOver)
            {
                switch (background.Next())
                {
                    case RunWarned warned:
                        WriteWarning(warned.Message);
                        break;
                    case RowConfirmed confirmed:
                        WriteObject(confirmed.Row);
                        break;
                }

                // The run's own error tells of the stops that fail.
                if (!run.Ending.HasBegun)
                {
                    WriteNotices();
                }

                ShowProgress(run, progress.Row, name);
            }

            Cancel.ThrowIfCancellationRequested();
        }
        catch
        {
            background.Stop();
            TellHost(run.Ending.Notice);
            throw;
        }

        // A script that went on now could race the signal that has ended its run.
        Departure.AwaitExit();
        if (background.Dropped > 0)
        {
            WriteWarning(
                $"The pipeline was held up, so {background.Dropped} results or warnings were dropped. "
                    + "A journal has them all."
            );
        }

        background.ThrowIfFailed();
    }

    private void ShowProgress(ProtocolRun run, RowAhead? ahead, string name)
    {
        if (run.State == FluidRunState.Stopping)
        {
            ShowProgress(name, "Bringing the devices to their safe states");
        }
        else if (ahead is var (step, pass, due, end))
        {
            var (now, passes) = (run.Clock.Now, run.Options.Repeat);
            var place = passes > 1 ? $"Pass {pass} of {passes}, row" : "Row";
            var status = $"{place} {step.Row.Row}: {step.Row}{(due > now ? $" in {Elapsed.Brief(due - now)}" : "")}";
            ShowProgress(name, status, now.TotalSeconds / end.TotalSeconds, run.IsRehearsal ? null : end - now);
        }
    }

    // A stopped pipeline takes no more warnings, but the console does.
    private void TellHost(string? notice)
    {
        try
        {
            if (notice is not null)
            {
                Host.UI?.WriteWarningLine(notice);
            }
        }
        catch (Exception error) when (error is HostException or PipelineStoppedException or NotImplementedException)
        {
            // There is no console. The journal has it.
        }
    }
}
