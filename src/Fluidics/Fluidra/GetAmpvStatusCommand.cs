using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "AmpvStatus")]
[OutputType(typeof(AmpvStatus))]
public sealed class GetAmpvStatusCommand : QueryCmdlet<Ampv>
{
    private protected override object Query(Ampv device) => device.GetStatus(Cancel);
}
