using Fluidics.Fluidra;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "AmpvConfiguration", SupportsShouldProcess = true)]
[OutputType(typeof(AmpvConfiguration))]
public sealed class SetAmpvConfigurationCommand : ChangeCmdlet<Ampv>
{
    [Parameter]
    [Duration]
    public Duration? BackwashTime { get; set; }

    [Parameter]
    [Duration]
    public Duration? RinseTime { get; set; }

    [Parameter]
    [Duration]
    public Duration? WatchdogTime { get; set; }

    [Parameter]
    [ValidateNotNull]
    [Choice]
    public AmpvWatchdogAction? WatchdogAction { get; set; }

    [Parameter]
    [Number]
    public Number? MaxBackwashesPerDay { get; set; }

    [Parameter]
    [Number]
    public Number? MaxDaysBetweenWashes { get; set; }

    [Parameter]
    [Duration]
    public Duration? PressureDetectionTime { get; set; }

    private protected override PlannedChange Plan(Ampv device)
    {
        var settings = new AmpvSettings
        {
            BackwashTime = BackwashTime?.ToTimeSpan(nameof(BackwashTime)),
            RinseTime = RinseTime?.ToTimeSpan(nameof(RinseTime)),
            WatchdogTime = WatchdogTime?.ToTimeSpan(nameof(WatchdogTime)),
            WatchdogAction = WatchdogAction,
            MaxBackwashesPerDay = MaxBackwashesPerDay?.ToInteger(nameof(MaxBackwashesPerDay)),
            MaxDaysBetweenWashes = MaxDaysBetweenWashes?.ToInteger(nameof(MaxDaysBetweenWashes)),
            PressureDetectionTime = PressureDetectionTime?.ToTimeSpan(nameof(PressureDetectionTime)),
        };
        return new(new AmpvSettingsChange(settings)) { Report = () => device.GetConfiguration(Cancel) };
    }
}
