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

    private protected override bool KeepsRows => false;

    private protected override void Process(ProtocolSheet sheet)
    {
        var plan = IsBound(nameof(RigPath))
            ? RunPlan.For(sheet, RigFile.Load(ResolveFile(RigPath)), Cancel)
            : PlanForConnected(sheet);
        if (Summary)
        {
            WriteObject(new ProtocolSummary(plan));
            return;
        }

        var errors = plan.Problems.Count(problem => problem.Severity == ProtocolSeverity.Error);
        var verdict = plan.IsValid
            ? $"{Count(sheet.RowCount, "row")} on {Count(plan.Targets.Count, "device")}, ready to run. "
                + $"Expected run time: {Elapsed.Brief(plan.PassTime)}."
            : $"{Count(errors, "error")}, so the protocol cannot run yet.";
        WriteInformation(new HostInformationMessage { Message = verdict }, ["PSHOST"]);
        WriteObject(plan.Problems, enumerateCollection: true);
    }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
