namespace Fluidics.Fluidra;

internal sealed partial class AmpvFamily
{
    public override RigSection RigSection { get; } = new ValveSettings();

    private sealed class ValveSettings : SettingsSection<Ampv>
    {
        private const string Watchdog = nameof(Watchdog);
        private const string WatchdogTime = nameof(AmpvSettings.WatchdogTime);
        private const string WatchdogAction = nameof(AmpvSettings.WatchdogAction);

        protected override IReadOnlyList<RigSetting> Settings { get; } =
        [
            Checked(nameof(AmpvSettings.BackwashTime), Durations.Parse),
            Checked(nameof(AmpvSettings.RinseTime), Durations.Parse),
            Checked(WatchdogTime, Durations.Parse) with
            {
                Group = Watchdog,
            },
            Checked(WatchdogAction, Require.Choice<AmpvWatchdogAction>) with
            {
                Group = Watchdog,
            },
            Checked(nameof(AmpvSettings.MaxBackwashesPerDay), Numbers.ParseInteger),
            Checked(nameof(AmpvSettings.MaxDaysBetweenWashes), Numbers.ParseInteger),
            Checked(nameof(AmpvSettings.PressureDetectionTime), Durations.Parse),
        ];

        protected override IReadOnlyDictionary<string, object?> Query(Ampv device, CancellationToken cancel)
        {
            // During Waste the watchdog has the guard's settings, which are not the valve's own.
            var found = device.GetConfiguration(cancel);
            var isGuarded = device.Link.Shared.Remembered<AmpvWasteGuard>().IsArmed;
            return new Dictionary<string, object?>
            {
                [nameof(found.BackwashTime)] = found.BackwashTime,
                [nameof(found.RinseTime)] = found.RinseTime,
                [WatchdogTime] = isGuarded ? null : found.WatchdogTime,
                [WatchdogAction] = isGuarded ? null : found.WatchdogAction,
                [nameof(found.MaxBackwashesPerDay)] = found.MaxBackwashesPerDay,
                [nameof(found.MaxDaysBetweenWashes)] = found.MaxDaysBetweenWashes,
                [nameof(found.PressureDetectionTime)] = found.PressureDetectionTime,
            };
        }

        protected override Change ChangeFor(
            Ampv device,
            IReadOnlyDictionary<string, object> values,
            IReadOnlyDictionary<string, object> wanted
        )
        {
            // The driver arms no watchdog towards Waste unless the action is given with the time.
            var settings = ToSettings(values);
            if (settings.WatchdogTime is not null && ToSettings(wanted).WatchdogAction == AmpvWatchdogAction.Waste)
            {
                settings.WatchdogAction = AmpvWatchdogAction.Waste;
            }

            return new AmpvSettingsChange(settings);
        }

        private static RigSetting Checked<T>(string name, Func<string, string, T> parse)
            where T : struct => new(name, text =>
            {
                var value = parse(text, name);
                ToSettings(new Dictionary<string, object> { [name] = value }).ToRegisters();
                return value;
            });

        private static AmpvSettings ToSettings(IReadOnlyDictionary<string, object> values)
        {
            T? Get<T>(string name)
                where T : struct => values.TryGetValue(name, out var value) ? (T)value : null;

            return new AmpvSettings
            {
                BackwashTime = Get<TimeSpan>(nameof(AmpvSettings.BackwashTime)),
                RinseTime = Get<TimeSpan>(nameof(AmpvSettings.RinseTime)),
                WatchdogTime = Get<TimeSpan>(WatchdogTime),
                WatchdogAction = Get<AmpvWatchdogAction>(WatchdogAction),
                MaxBackwashesPerDay = Get<int>(nameof(AmpvSettings.MaxBackwashesPerDay)),
                MaxDaysBetweenWashes = Get<int>(nameof(AmpvSettings.MaxDaysBetweenWashes)),
                PressureDetectionTime = Get<TimeSpan>(nameof(AmpvSettings.PressureDetectionTime)),
            };
        }
    }
}
