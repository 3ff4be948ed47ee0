using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "AmpvPump")]
[OutputType(typeof(AmpvPumpStatus))]
public sealed class GetAmpvPumpCommand : QueryCmdlet<Ampv>
{
    private protected override object Query(Ampv device) => device.GetPump(Cancel);
}
