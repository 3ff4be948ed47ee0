using Fluidics.Xavitech;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "XavitechStatus")]
[OutputType(typeof(XavitechStatus))]
public sealed class GetXavitechStatusCommand : QueryCmdlet<XavitechPump>
{
    private protected override object Query(XavitechPump device) => device.GetStatus(Cancel);
}
