using System.Management.Automation.Host;
using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "FluidProtocol", DefaultParameterSetName = nameof(InputObject), SupportsShouldProcess = true)]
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

    private protected override void Process(ProtocolSheet sheet)
    {
        var options = new RunOptions
        {
            JournalPath = IsBound(nameof(JournalPath)) ? ResolveFile(null, JournalPath) : null,
            Repeat = Repeat?.ToInteger(nameof(Repeat)) ?? 1,
            RepeatInterval = RepeatInterval?.ToTimeSpan(nameof(RepeatInterval)),
            StartRow = StartRow?.ToInteger(nameof(StartRow)),
            RealTime = RealTime,
        };
        var run = new ProtocolRun(PlanForConnected(sheet), options);
        foreach (var warning in Few([.. run.Plan.Problems.Select(problem => problem.ToString())]))
        {
            WriteWarning(warning);
        }

        var name = sheet.Path is null ? "Protocol" : System.IO.Path.GetFileName(sheet.Path);
        var dangers = run.Schedule.Steps.Where(step => step.Action.Danger is not null).GroupBy(step => step.Action.Danger)
            .Select(alike => $"{string.Join(", ", Few([.. alike.Select(step => $"Row {step.Row.Row} ({step.Row})")]))}: {alike.Key}").ToList();
        if (Approve(string.Join(", ", run.Devices), $"Run {name} for about {Elapsed.Brief(run.Schedule.ExpectedTime)}", dangers.Count == 0 ? null : string.Join(" ", dangers)))
        {
            Follow(run, name);
        }
    }

    private static string[] Few(string[] all) => all.Length <= Listed ? all : [.. all.Take(Listed), $"and {all.Length - Listed} more"];

    private void Follow(ProtocolRun run, string name)
    {
        var background = new BackgroundRun(run, Cancel);
        try
        {
            while (!background.IsOver)
            {
                switch (background.Next())
                {
                    case string warning:
                        WriteWarning(warning);
                        break;
                    case ProtocolResult result:
                        WriteObject(result);
                        break;
                }

                ShowProgress(run, name);
            }

            Cancel.ThrowIfCancellationRequested();
        }
        catch
        {
            background.Stop();
            TellHost(run.StopNotice);
            throw;
        }

        background.ThrowIfFailed();
    }

    private void ShowProgress(ProtocolRun run, string name)
    {
        if (run.Position is var (step, pass, due, end, clock))
        {
            var (now, passes) = (clock.Now, run.Options.Repeat);
            var status = $"{(passes > 1 ? $"Pass {pass} of {passes}, row" : "Row")} {step.Row.Row}: {step.Row}{(due > now ? $" in {Elapsed.Brief(due - now)}" : "")}";
            ShowProgress(name, status, now.TotalSeconds / end.TotalSeconds, run.IsRehearsal ? null : end - now);
        }
        else if (run.StopNotice is not null)
        {
            ShowProgress(name, "Bringing the devices to their safe states");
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
