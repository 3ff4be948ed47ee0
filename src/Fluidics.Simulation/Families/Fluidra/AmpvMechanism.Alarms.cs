using Fluidics.Fluidra;

namespace Fluidics.Simulation.Fluidra;

/// <summary>The alarms, the error state and the watchdog.</summary>
internal sealed partial class AmpvMechanism
{
    /// <summary>The watchdog stands still for this long after power comes on (manual 7.5).</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    // A simulator starts as a valve that has been on for a while.
    private TimeSpan _poweredAt = start - Grace;

    // Null once the watchdog has fired, until the next frame.
    private TimeSpan? _fedAt = start;

    public bool HasError { get; private set; }

    public AmpvAlarms Active { get; private set; }

    public AmpvAlarms Latched { get; set; }

    public int WatchdogCount { get; private set; }

    private TimeSpan? WatchdogDue =>
        memory[0x10] > 0 && _fedAt is { } fed
            ? Durations.Max(fed, _poweredAt + Grace) + TimeSpan.FromSeconds(memory[0x10])
            : null;

    public void Feed() => (_fedAt, Active) = (_now, unit.WatchdogIsError ? Active : Active & ~AmpvAlarms.Watchdog);

    /// <summary>An error sends the valve to Filtration for good (manual 8.1.1), and is counted (8.2.6).</summary>
    public void Raise(AmpvAlarms alarms)
    {
        (Active, Latched) = (Active | alarms, Latched | alarms);
        foreach (var bit in Enumerable.Range(0, 13).Where(bit => bit != 11 && alarms.HasFlag((AmpvAlarms)(1 << bit))))
        {
            memory[0x37 + Math.Min(bit, 11)]++;
        }

        if (
            (alarms & ~AmpvAlarms.MaintenanceDue & (unit.WatchdogIsError ? alarms : ~AmpvAlarms.Watchdog))
            == AmpvAlarms.None
        )
        {
            return;
        }

        (HasError, _forced, _confirmBy, _serving, _phase, _phaseEnd) = (
            true,
            null,
            null,
            AmpvRequests.None,
            Phase.Resting,
            null
        );
        Requests &= Switches;
        if (Mode != AmpvMode.Filtration)
        {
            TurnTo(AmpvMode.Filtration);
        }
    }

    private void FireWatchdog()
    {
        _fedAt = null;
        WatchdogCount++;
        _forced = memory[0x11] <= (int)AmpvMode.Rinse ? (AmpvMode)memory[0x11] : null;
        Raise(AmpvAlarms.Watchdog);
    }
}
