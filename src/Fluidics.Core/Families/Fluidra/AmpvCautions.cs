namespace Fluidics.Fluidra;

/// <summary>What the user may not expect of a change, as the valve stands. It only reads.</summary>
internal sealed class AmpvCautions(Ampv valve, CancellationToken cancel)
{
    private readonly AmpvWire _wire = valve.Wire(cancel);

    public IEnumerable<string> ForMode(AmpvMode mode)
    {
        // The watchdog of a Waste gives way to the valve's own on the way through Filtration.
        if (
            mode is AmpvMode.Closed or AmpvMode.Circulation
            && (_wire.Guard.Earlier ?? _wire.ReadWatchdog()) is var watchdog
            && watchdog.Leaves(mode)
        )
        {
            yield return Undone(watchdog, mode.ToString());
        }

        if (
            mode is AmpvMode.Backwash or AmpvMode.Rinse or AmpvMode.Waste
            && _wire.ReadState() is { IsPumpIdle: true } state
        )
        {
            var remedy = state.IsManual
                ? "Give the pump back to the valve with Set-AmpvPump -State Automatic."
                : "Check the clock or the switch that runs the pump.";
            yield return $"The pump is off, so the {mode} will run dry unless something starts it. {remedy}";
        }
    }

    public IEnumerable<string> ForSettings(AmpvSettings settings)
    {
        if (settings.ChangesWatchdog && settings.WatchdogTime != TimeSpan.Zero)
        {
            var watchdog = settings.WatchdogOver(_wire.ReadWatchdog());
            if (settings.WatchdogAction is null && watchdog.Action == AmpvWatchdogAction.Closed)
            {
                yield return "The watchdog's action is Closed, as from the factory, "
                    + "so a silent line will close the valve. Give -WatchdogAction to choose another.";
            }

            if (ForWatchdog(watchdog) is { } caution)
            {
                yield return caution;
            }
        }

        if (settings.PressureDetectionTime < TimeSpan.FromSeconds(7))
        {
            yield return "With a PressureDetectionTime under 7s, a passing surge may start a backwash.";
        }
    }

    public string? ForWatchdog(AmpvWatchdog watchdog)
    {
        if (_wire.ReadMode().Mode is (AmpvMode.Closed or AmpvMode.Circulation) and var mode && watchdog.Leaves(mode))
        {
            return Undone(watchdog, mode.ToString());
        }

        return valve.SafeState is [.., AmpvModeChange { RestingPort: { } safe }] && watchdog.Leaves(safe)
            ? Undone(watchdog, $"its safe state {safe}")
            : null;
    }

    private static string Undone(AmpvWatchdog watchdog, string place) =>
        $"The watchdog is set to {watchdog}, so the valve will leave {place} once nothing talks on its line. "
        + "Set-AmpvConfiguration changes the watchdog, and -WatchdogTime 0s turns it off.";
}
