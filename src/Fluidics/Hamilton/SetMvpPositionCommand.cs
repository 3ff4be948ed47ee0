using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "MvpPosition", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Position))]
[OutputType(typeof(MvpStatus))]
public sealed class SetMvpPositionCommand : MoveCmdlet<Mvp>
{
    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Position))]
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

    private protected override Change Plan(Mvp device)
    {
        var move = ParameterSetName switch
        {
            nameof(Angle) => MvpMove.ToAngle(Angle!.ToInteger(nameof(Angle)), Direction),
            nameof(Logical) when Direction == MvpDirection.Shortest => MvpMove.ToLogical(Logical),
            nameof(Logical) => throw Require.Invalid("The unit goes to a logical position only by the shortest way. Leave -Direction out, or give a -Position."),
            _ => MvpMove.ToPosition(device.Labels.Resolve(Position!.ToString(), MvpTravel.MaxPosition, nameof(Position)), Direction),
        };
        var label = move.Target == MvpTarget.Position && device.Labels.NameOf(move.Value) is { } name ? $" ({name})" : "";
        var wait = Wait(device);
        return new($"Turn the valve to {move}{label}", () => device.Move(move, wait, Cancel)) { Report = () => device.GetStatus(Cancel) };
    }
}
