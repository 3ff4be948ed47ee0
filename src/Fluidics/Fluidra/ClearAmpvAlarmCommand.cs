using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Clear, "AmpvAlarm", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvAlarm))]
public sealed class ClearAmpvAlarmCommand : ChangeCmdlet<Ampv>
{
    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [ValidateNotNull]
    public AmpvAlarms? Alarm { get; set; }

    private protected override PlannedChange Plan(Ampv device)
    {
        var alarms = AmpvAlarmRegisters.Check(Alarm);
        return new(
            Alarm is null ? "Clear all latched alarms" : $"Clear the latched alarm {Alarm}",
            () => device.ClearAlarms(Alarm, Cancel),
            isSetting: true
        )
        {
            Report = () => device.GetAlarms(Cancel).Where(alarm => alarms.HasFlag(alarm.Alarm)).ToArray(),
        };
    }
}
