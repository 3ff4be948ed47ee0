using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "MvpStatus")]
[OutputType(typeof(MvpStatus))]
public sealed class GetMvpStatusCommand : QueryCmdlet<Mvp>
{
    [Parameter]
    public SwitchParameter Brief { get; set; }

    private protected override object Query(Mvp device) =>
        Brief ? device.GetBriefStatus(Cancel) : device.GetStatus(Cancel);
}
