namespace Fluidics.Fluidra;

/// <summary>The terms of a stay in Waste, which drains the pool for as long as it lasts.</summary>
public sealed class AmpvWaste
{
    private AmpvWaste(TimeSpan? duration, TimeSpan? watchdogTime)
    {
        Duration = duration is { } time
            ? Require.Range(time, TimeSpan.FromMilliseconds(1), Durations.Longest, nameof(Duration))
            : null;
        WatchdogTime = watchdogTime ?? TimeSpan.FromSeconds(60);
        Watchdog = new AmpvWatchdog(
            AmpvMap.Seconds(WatchdogTime, 2, ushort.MaxValue, nameof(WatchdogTime)),
            (ushort)AmpvWatchdogAction.Filtration
        );
    }

    /// <summary>Counted from arrival in Waste. Null for no end.</summary>
    public TimeSpan? Duration { get; }

    /// <summary>How long a silent bus leaves the valve in Waste.</summary>
    public TimeSpan WatchdogTime { get; }

    internal AmpvWatchdog Watchdog { get; }

    public static AmpvWaste For(TimeSpan duration, TimeSpan? watchdogTime = null) => new(duration, watchdogTime);

    /// <summary>Until another mode is asked for, the valve is stopped, or the connection ends.</summary>
    public static AmpvWaste Indefinite(TimeSpan? watchdogTime = null) => new(null, watchdogTime);

    internal AmpvWaste CheckWait(bool noWait) =>
        Duration is not null && noWait
            ? throw Require.Invalid(
                "Waste with a -Duration cannot have -NoWait: the wait is what ends it. "
                    + "Leave -NoWait out, or give -Indefinite."
            )
            : this;
}
