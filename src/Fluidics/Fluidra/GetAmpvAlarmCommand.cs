using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "AmpvAlarm")]
[OutputType(typeof(AmpvAlarm))]
public sealed class GetAmpvAlarmCommand : QueryCmdlet<Ampv>
{
    private protected override object Query(Ampv device) => device.GetAlarms(Cancel);
}
