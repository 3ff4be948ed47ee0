namespace Fluidics.Fluidra;

/// <summary>The driver's allowances. The manual gives no time for any movement.</summary>
internal static class AmpvTimes
{
    public static TimeSpan Poll { get; } = TimeSpan.FromMilliseconds(250);

    /// <summary>How long a valve may take to act on a request.</summary>
    public static TimeSpan Start { get; } = TimeSpan.FromSeconds(15);

    /// <summary>How long it may be in transit.</summary>
    public static TimeSpan Travel { get; } = TimeSpan.FromMinutes(2);

    /// <summary>How long a wait goes on through polls that get no valid reply.</summary>
    public static TimeSpan Unheard { get; } = TimeSpan.FromSeconds(10);

    /// <summary>The pause before Filtration is asked for again.</summary>
    public static TimeSpan AskAgain { get; } = TimeSpan.FromSeconds(3);

    /// <summary>
    /// How long Filtration is asked for in the background. It must end: the asking feeds the watchdog.
    /// </summary>
    public static TimeSpan Homing { get; } = TimeSpan.FromMinutes(5);

    /// <summary>A timed Waste that lasts this much longer than asked is a warning.</summary>
    public static TimeSpan NotableExcess { get; } = TimeSpan.FromSeconds(1);

    /// <summary>One move, for estimates only.</summary>
    public static TimeSpan UsualMove { get; } = TimeSpan.FromSeconds(5);

    /// <summary>A backwash whose time is not known, for estimates only.</summary>
    public static TimeSpan UsualBackwash { get; } = TimeSpan.FromSeconds(30);

    /// <summary>A rinse whose time is not known, for estimates only.</summary>
    public static TimeSpan UsualRinse { get; } = TimeSpan.FromSeconds(10);

    /// <summary>An estimate for a change of mode that starts in Filtration.</summary>
    public static TimeSpan Expected(
        AmpvMode mode,
        TimeSpan? waste,
        TimeSpan? backwash = null,
        TimeSpan? rinse = null
    ) =>
        mode switch
        {
            AmpvMode.Backwash => UsualMove.Times(3) + (backwash ?? UsualBackwash) + (rinse ?? UsualRinse),
            AmpvMode.Rinse => UsualMove.Times(2) + (rinse ?? UsualRinse),
            AmpvMode.Waste when waste is { } duration => UsualMove.Times(2) + duration,
            _ => UsualMove,
        };
}
