using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "ControlCenterStatus")]
[OutputType(typeof(ControlCenterStatus))]
public sealed class GetControlCenterStatusCommand : QueryCmdlet<ControlCenter>
{
    private protected override object? Query(ControlCenter device) => device.GetStatus(Cancel);
}
