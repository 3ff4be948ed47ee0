using Fluidics.Rigs;
using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsDiagnostic.Test, "FluidProtocol", DefaultParameterSetName = nameof(InputObject))]
[OutputType(typeof(ProtocolProblem), typeof(ProtocolSummary))]
public sealed class TestFluidProtocolCommand : ProtocolCmdlet
{
    [Parameter]
    public string? RigPath { get; set; }

    [Parameter]
    public SwitchParameter Summary { get; set; }

    private protected override bool IsCheck => true;

    private protected override void Process(ProtocolSheet sheet)
    {
        var options = new RunOptions
        {
            Repeat = Repeat?.ToInteger(nameof(Repeat)) ?? 1,
            RepeatInterval = RepeatInterval?.ToTimeSpan(nameof(RepeatInterval)),
        };
        var bench = IsBound(nameof(RigPath)) ? Workbench.Of(RigFile.Load(ResolveFile(RigPath))) : RouteLookup.Connected;
        var plan = RunPlan.For(sheet, bench, options, Cancel);
        var summary = new ProtocolSummary(plan, options);
        if (Summary)
        {
            WriteObject(summary);
            return;
        }

        var errors = plan.Problems.Count(problem => problem.Severity == ProtocolSeverity.Error);
        var verdict = plan.IsValid
            ? $"{Count(sheet.RowCount, "row")} on {Count(plan.Targets.Count, "device")}, ready to run. "
                + $"Expected run time: {Elapsed.Brief(summary.ExpectedTime ?? Durations.Longest)}."
            : $"{Count(errors, "error")}, so the protocol cannot run yet.";
        var file = MyInvocation.ExpectingInput && sheet.Path is { } path ? $"{System.IO.Path.GetFileName(path)}: " : "";
        WriteInformation(new HostInformationMessage { Message = file + verdict }, ["PSHOST"]);
        WriteObject(plan.Problems, enumerateCollection: true);
    }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
