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

    private protected override Change Plan(Ampv device)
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
        var changes = settings.ToRegisters() is { Count: > 0 } given ? given : throw Require.Invalid("No setting is given. Name one, such as -BackwashTime 2min.");
        return new($"Set {string.Join(", ", changes.Select(setting => $"{setting.Name} to {setting.Text}"))}", () => device.Configure(settings, Cancel))
        {
            Danger = settings.Danger,
            Warning = device.CautionFor(settings, Cancel),
            Report = () => device.GetConfiguration(Cancel),
        };
    }
}
