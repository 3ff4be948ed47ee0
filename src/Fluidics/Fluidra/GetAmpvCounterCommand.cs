using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "AmpvCounter")]
[OutputType(typeof(AmpvCounters))]
public sealed class GetAmpvCounterCommand : QueryCmdlet<Ampv>
{
    private protected override object Query(Ampv device) => device.GetCounters(Cancel);
}
