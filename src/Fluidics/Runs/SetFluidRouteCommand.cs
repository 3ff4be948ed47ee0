using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "FluidRoute", SupportsShouldProcess = true)]
[OutputType(typeof(FluidRoute))]
public sealed class SetFluidRouteCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(RouteCompleter))]
    public string Name { get; set; } = "";

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Process()
    {
        var plan = RouteLookup.Plan(Name, RowWords.Select, "", Cancel);
        var (route, rig) = plan.Bench.FindRoute(Name);
        var moves = plan.Steps[0].Action.Moves;

        // A device that is stopped while the route is being set ends it, so that no later step follows the stop.
        var stops = plan.Targets.Select(target => target.Device!.Link.Shared.StopToken).ToList();
        var source = new CmdletSource(this, () => stops.Exists(stop => stop.IsCancellationRequested))
        {
            IsApproved = true,
        };
        var danger = moves.Select(move => move.Change.Danger).FirstOrDefault(text => text is not null);
        if (
            !Approve(
                route.Name,
                $"Select the route: {string.Join(", ", route.Steps.Select(step => step.Text))}",
                danger
            )
        )
        {
            return;
        }

        var isSet = moves.All(move =>
            Try(
                () => _ = move.IsMade(Cancel) || ChangeRunner.Run(move.Change, move.Target.Device!, source),
                move.Target.Device
            )
        );
        if (isSet && PassThru)
        {
            WriteObject(FluidRoute.Read([route], rig, error => WriteError(error), Cancel)[0]);
        }
    }
}
