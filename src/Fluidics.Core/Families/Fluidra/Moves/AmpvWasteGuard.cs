namespace Fluidics.Fluidra;

/// <summary>
/// What keeps one valve from being left in Waste: the watchdog that is armed for it, and the way back to Filtration.
/// It is used while the unit is reserved.
/// </summary>
internal sealed class AmpvWasteGuard
{
    private AmpvWatchdog? _earlier;
    private TimeSpan _mayLeaveUntil = TimeSpan.MinValue;
    private (AmpvMode Mode, TimeSpan At)? _asked;
    private StopRequest? _followUp;
    private IDisposable? _leavingDuty;

    public bool IsArmed => _earlier is not null;

    public void Arm(AmpvWire wire, AmpvWatchdog watchdog)
    {
        _earlier ??= wire.ReadWatchdog();

        // Other traffic on the line would feed the watchdog, so it is not left to end Waste.
        var link = wire.Link;
        var goHome = new CleanUpGoal("The request for Filtration", cancel => SendHome(new AmpvWire(link, cancel)));
        _leavingDuty?.Dispose();
        _leavingDuty = Departure.Before([link], () => StopSupervisor.Interrupt(link, goHome));
        wire.SetWatchdog(watchdog);
    }

    /// <summary>
    /// Notes a request that leads out of Filtration. Even if it is withdrawn, the valve may yet act on it.
    /// </summary>
    public void MayLeave(AmpvWire wire) => _mayLeaveUntil = wire.Link.Clock.Now + AmpvTimes.Start;

    public void RequestMet() => _mayLeaveUntil = TimeSpan.MinValue;

    public AmpvState Saw(AmpvState state)
    {
        if (state.Mode != AmpvMode.Filtration)
        {
            RequestMet();
        }

        return state;
    }

    public bool IsAtRest(AmpvWire wire, AmpvState state) => state.IsAtRest && wire.Link.Clock.Now >= _mayLeaveUntil;

    /// <summary>
    /// Whether the valve is in Filtration to stay. Only then does the watchdog get its earlier settings back.
    /// </summary>
    public bool Settle(AmpvWire wire, AmpvState state)
    {
        if (state.Mode != AmpvMode.Filtration || !IsAtRest(wire, state))
        {
            return false;
        }

        if (_earlier is { } earlier)
        {
            wire.SetWatchdog(earlier);
        }

        _leavingDuty?.Dispose();
        (_earlier, _asked, _leavingDuty) = (null, null, null);
        return true;
    }

    /// <summary>
    /// One step of the way back; true once there. A valve in transit may ignore a request, so it is asked at each port
    /// that it reaches.
    /// </summary>
    public bool Homeward(AmpvWire wire, AmpvState state)
    {
        if (Settle(wire, state))
        {
            return true;
        }

        if (state.Shows(AmpvRequests.Away))
        {
            MayLeave(wire);
            wire.Withdraw();
        }

        var now = wire.Link.Clock.Now;
        var isDue =
            _asked is not { } asked
            || (state.Mode != AmpvMode.InTransit && (state.Mode != asked.Mode || now - asked.At >= AmpvTimes.AskAgain));
        if (state.Mode != AmpvMode.Filtration && isDue)
        {
            if (state.IsPumpHeldOn)
            {
                wire.Set(AmpvRequests.Pump, false);
            }

            wire.Set(AmpvRequests.Filtration);
            _asked = (state.Mode, now);
        }

        return false;
    }

    /// <summary>Asks for Filtration at once, whatever else fails, and goes on asking in the background.</summary>
    public void SendHome(AmpvWire wire)
    {
        KeepAsking(wire.Link);
        var hasty = wire.WithoutResends();
        var requests = AmpvRequests.Manual | AmpvRequests.Pump | AmpvRequests.Away;
        Try(() => requests = hasty.ReadRequests());
        if (requests.HasFlag(AmpvRequests.Manual | AmpvRequests.Pump))
        {
            // In manual mode nothing else stops the pump before the valve turns (manual 8.2.5).
            Try(() => hasty.Set(AmpvRequests.Pump, false));
        }

        if ((requests & AmpvRequests.Away) != 0)
        {
            MayLeave(wire);
            Try(hasty.Withdraw);
        }

        wire.Set(AmpvRequests.Filtration);
    }

    public void KeepAsking(DeviceLink link)
    {
        _asked = null;
        FollowUp(link, TimeSpan.FromSeconds(1), AmpvTimes.Homing, wire => Homeward(wire, Saw(wire.ReadState())));
    }

    /// <summary>
    /// Keeps the watchdog from firing for as long as the connection lives and the valve is out of Filtration.
    /// </summary>
    public void KeepFeeding(DeviceLink link, TimeSpan watchdogTime) =>
        FollowUp(link, Durations.Min(watchdogTime.Times(0.25), TimeSpan.FromSeconds(5)), null, wire =>
            Settle(wire, Saw(wire.ReadState()))
        );

    /// <summary>Withdraws the asking or the feeding, since the caller takes the valve in hand.</summary>
    public void EndFollowUp() => _followUp?.Withdraw();

    private void FollowUp(DeviceLink link, TimeSpan pause, TimeSpan? patience, Func<AmpvWire, bool> look)
    {
        // The new request stands before the old one goes, so that a disconnect never finds none.
        var earlier = _followUp;
        _followUp = StopSupervisor.Request(link, new AmpvFollowUp(link, pause, patience, look));
        earlier?.Withdraw();
    }

    private static void Try(Action exchange)
    {
        try
        {
            exchange();
        }
        catch (FluidException error) when (error.Error != FluidError.WrongDevice)
        {
            // The request for Filtration matters more, and what failed here is made up for on the way back.
        }
    }
}
