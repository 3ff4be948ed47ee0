using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "AmpvConfiguration")]
[OutputType(typeof(AmpvConfiguration))]
public sealed class GetAmpvConfigurationCommand : QueryCmdlet<Ampv>
{
    private protected override object Query(Ampv device) => device.GetConfiguration(Cancel);
}
