using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "ValveHubStatus")]
[OutputType(typeof(ValveHubStatus))]
public sealed class GetValveHubStatusCommand : QueryCmdlet<ValveHub>
{
    private protected override object Query(ValveHub device) => device.GetStatus(Cancel);
}
