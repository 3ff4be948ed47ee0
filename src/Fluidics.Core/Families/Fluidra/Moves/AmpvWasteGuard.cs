namespace Fluidics.Fluidra;

/// <summary>
/// What stands behind a Waste of ours until the valve is back: its watchdog, and the duty to end it before its
/// connection goes. It is used while the unit is reserved.
/// </summary>
internal sealed class AmpvWasteGuard
{
    private IDisposable? _leavingDuty;

    /// <summary>The valve's own watchdog settings, for as long as they are replaced.</summary>
    public AmpvWatchdog? Earlier { get; private set; }

    /// <summary>How long a silence ends the Waste. It means nothing unless <see cref="IsArmed"/>.</summary>
    public TimeSpan WatchdogTime { get; private set; }

    public bool IsArmed => Earlier is not null;

    public void Arm(AmpvWire wire, AmpvWaste terms)
    {
        var earlier = Earlier ?? wire.ReadWatchdog();

        // Other traffic on the line would feed the watchdog, so it is not left to end Waste.
        EndBeforeLeaving(wire);
        (Earlier, WatchdogTime) = (earlier, terms.WatchdogTime);
        wire.SetWatchdog(terms.Watchdog);
    }

    /// <summary>
    /// Takes on the duty alone, and sends nothing. That is all for a raw write, whose watchdog is the user's affair.
    /// </summary>
    public void EndBeforeLeaving(AmpvWire wire)
    {
        var goHome = new CleanUpGoal(AmpvHoming.RequestName, cancel => EndWaste(wire.Renewed(cancel)));
        var earlierDuty = _leavingDuty;
        _leavingDuty = Departure.Before([wire.Link], () => StopSupervisor.Interrupt(wire.Link, goHome));
        earlierDuty?.Dispose();
    }

    /// <summary>For a valve that is in Filtration to stay. Its watchdog gets the earlier settings back.</summary>
    public void Disarm(AmpvWire wire)
    {
        if (Earlier is { } earlier)
        {
            wire.SetWatchdog(earlier);
        }

        _leavingDuty?.Dispose();
        (Earlier, _leavingDuty) = (null, null);
    }

    /// <summary>
    /// Refuses a change that could leave a Waste with no end. The valve is asked, since another program may have begun
    /// it.
    /// </summary>
    /// <param name="what">What would change, such as "its watchdog".</param>
    public void ThrowIfInWaste(AmpvWire wire, string what)
    {
        if (IsArmed || wire.ReadState().IsInOrBoundForWaste)
        {
            throw wire.Link.Fail(
                FluidError.InvalidArgument,
                $"The valve is in Waste or on its way there or back, so {what} must stay as it is. "
                    + "Nothing was changed. Run Set-AmpvMode with Filtration first."
            );
        }
    }

    private static bool IsOver(AmpvWire wire)
    {
        try
        {
            return wire.WithoutResends().ReadState() is { IsInOrBoundForWaste: false, Mode: not AmpvMode.InTransit };
        }
        catch (FluidException error) when (error.Error != FluidError.WrongDevice)
        {
            return false;
        }
    }

    /// <summary>Nothing polls a raw Waste, so it may be long over, and the valve where it is wanted.</summary>
    private void EndWaste(AmpvWire wire)
    {
        if (IsArmed || !IsOver(wire))
        {
            wire.Homing.SendHome(wire);
        }
    }
}
