using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "MvpPosition", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Position))]
[OutputType(typeof(MvpStatus))]
public sealed class SetMvpPositionCommand : MoveCmdlet<Mvp>
{
    [Parameter(
        Mandatory = true,
        Position = 1,
        ValueFromPipelineByPropertyName = true,
        ParameterSetName = nameof(Position)
    )]
    [Number]
    [ArgumentCompleter(typeof(LabelCompleter))]
    public Number? Position { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Logical))]
    [Choice]
    public MvpLogicalPosition Logical { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Angle))]
    [Number]
    public Number? Angle { get; set; }

    [Parameter]
    [Choice]
    public MvpDirection Direction { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        var move = ParameterSetName switch
        {
            nameof(Angle) => MvpMove.ToAngle(Angle!.ToInteger(nameof(Angle)), Direction),
            nameof(Logical) when Direction == MvpDirection.Shortest => MvpMove.ToLogical(Logical),
            nameof(Logical) => throw Require.Invalid(
                "The unit goes to a logical position only by the shortest way. "
                    + "Leave -Direction out, or give a -Position."
            ),
            _ => MvpMove.ToPosition(
                device.Labels.Resolve(Position!.ToString(), MvpTravel.MaxPosition, nameof(Position)),
                Direction
            ),
        };
        return new(new MvpMoveChange(move)) { Wait = Wait(device), Report = () => device.GetStatus(Cancel) };
    }
}
