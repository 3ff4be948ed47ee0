using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "MvpStatus")]
[OutputType(typeof(MvpStatus))]
public sealed class GetMvpStatusCommand : QueryCmdlet<Mvp>
{
    private protected override object Query(Mvp device) => device.GetStatus(Cancel);
}
