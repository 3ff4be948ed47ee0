namespace Fluidics.Fluidra;

/// <summary>Holding registers 0x10 and 0x11 (manual 7.5).</summary>
internal readonly record struct AmpvWatchdog(ushort Seconds, ushort Setup)
{
    /// <summary>A high byte of 1 means a reset, whatever the low byte holds.</summary>
    public AmpvWatchdogAction Action => Setup >> 8 == 1 ? AmpvWatchdogAction.Reset : (AmpvWatchdogAction)Setup;

    public bool EndsWaste => Leaves(AmpvMode.Waste) && Action <= AmpvWatchdogAction.Rinse;

    /// <summary>Whether a silent line takes the valve out of this mode.</summary>
    public bool Leaves(AmpvMode mode) => Seconds > 0 && Action != AmpvWatchdogAction.Reset && (int)Action != (int)mode;

    public override string ToString() =>
        Seconds == 0 ? "off" : $"{Action} after {Durations.Format(TimeSpan.FromSeconds(Seconds))} of silence";
}
