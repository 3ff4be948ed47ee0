using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "FluidDose", SupportsShouldProcess = true)]
[OutputType(typeof(ProtocolResult))]
public sealed class InvokeFluidDoseCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("Name")]
    [ArgumentCompleter(typeof(RouteCompleter))]
    public string Route { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    [CellValue]
    public CellValue? Amount { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    // It is a run of one row, so it ends as safely as any run, and other shells can stop it.
    private protected override void Process()
    {
        var plan = RouteLookup.Plan(Route, RowWords.Dose, LostUnits.Read(Amount?.Given, nameof(Amount)), Cancel);
        var run = new ProtocolRun(plan, new RunOptions { KeepsDevicePace = true });
        var (row, action) = (plan.Steps[0].Row, (DoseAction)plan.Steps[0].Action);
        foreach (var problem in plan.Problems)
        {
            WriteWarning(problem.Message);
        }

        var danger = action.Moves.Select(move => move.Change.Danger).FirstOrDefault(text => text is not null);
        if (Approve(row.Device, $"Dose {row.Value}, which runs the feed for {Elapsed.Brief(action.Dose.Time)}", danger))
        {
            Follow(run, MyInvocation.MyCommand.Name, writesResults: PassThru);
        }
    }
}
