namespace Fluidics.Fluidra;

/// <summary>Settings to write. What is left null stays as it is.</summary>
public sealed class AmpvSettings
{
    /// <summary>Up to 640 s. Zero leaves the choice to the valve's panel.</summary>
    public TimeSpan? BackwashTime { get; set; }

    /// <summary>Up to 640 s. Zero leaves the choice to the valve's panel.</summary>
    public TimeSpan? RinseTime { get; set; }

    /// <summary>Zero turns the watchdog off.</summary>
    public TimeSpan? WatchdogTime { get; set; }

    public AmpvWatchdogAction? WatchdogAction { get; set; }

    /// <summary>3 to 10.</summary>
    public int? MaxBackwashesPerDay { get; set; }

    public int? MaxDaysBetweenWashes { get; set; }

    public TimeSpan? PressureDetectionTime { get; set; }

    /// <summary>Why the user is asked first, if there is a reason.</summary>
    internal string? Danger => WatchdogAction == AmpvWatchdogAction.Waste ? AmpvDangers.WatchdogToWaste : null;

    internal bool ChangesWatchdog => WatchdogTime is not null || WatchdogAction is not null;

    /// <summary>The watchdog that a valve has once these settings are written.</summary>
    internal AmpvWatchdog WatchdogOver(AmpvWatchdog stored) =>
        new((ushort?)WatchdogTime?.TotalSeconds ?? stored.Seconds, (ushort?)WatchdogAction ?? stored.Setup);

    /// <summary>
    /// Checks every setting, since the valve checks none (manual 7.1), and gives the register values in order.
    /// </summary>
    internal IReadOnlyList<AmpvSetting> ToRegisters()
    {
        AmpvSetting?[] all =
        [
            Time(nameof(WatchdogTime), AmpvMap.WatchdogTime, WatchdogTime),
            WatchdogAction is { } action
                ? new(
                    nameof(WatchdogAction),
                    AmpvMap.WatchdogAction,
                    (ushort)Require.Defined(action, nameof(WatchdogAction)),
                    action.ToString()
                )
                : null,
            Count(nameof(MaxBackwashesPerDay), AmpvMap.MaxBackwashesPerDay, MaxBackwashesPerDay),
            Time(nameof(BackwashTime), AmpvMap.BackwashTime, BackwashTime),
            Time(nameof(RinseTime), AmpvMap.RinseTime, RinseTime),
            Count(nameof(MaxDaysBetweenWashes), AmpvMap.MaxDaysBetweenWashes, MaxDaysBetweenWashes),
            Time(nameof(PressureDetectionTime), AmpvMap.PressureDetectionTime, PressureDetectionTime),
        ];
        return [.. all.OfType<AmpvSetting>()];
    }

    private static AmpvSetting? Time(string name, ushort register, TimeSpan? value) =>
        value is { } time
            ? new(name, register, AmpvMap.Seconds(time, 0, AmpvMap.Limits(register).Max, name), Durations.Format(time))
            : null;

    private static AmpvSetting? Count(string name, ushort register, int? value) =>
        value is { } count ? new(name, register, AmpvMap.Check(register, count, name), Numbers.Format(count)) : null;
}

/// <summary>One checked setting: as the user knows it, and as its register holds it.</summary>
internal sealed record AmpvSetting(string Name, ushort Register, ushort Value, string Text);
