namespace Fluidics.Fluidra;

/// <summary>
/// One valve's way back to Filtration, and the request of the supervisor that stands until it is there. It is used
/// while the unit is reserved.
/// </summary>
internal sealed class AmpvHoming
{
    public const string RequestName = "The request for Filtration";

    /// <summary>What a request register that cannot be read may hold.</summary>
    private const AmpvRequests Anything = AmpvRequests.Manual | AmpvRequests.Pump | AmpvRequests.Away;

    private static readonly TimeSpan AskingPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestFeedingPause = TimeSpan.FromSeconds(5);

    private (AmpvMode Mode, TimeSpan At)? _asked;
    private StopRequest? _followUp;

    public AmpvSilence Silence { get; } = new();

    /// <summary>Whether the valve is in Filtration to stay. Only then is a Waste over.</summary>
    public bool Settle(AmpvWire wire, AmpvState state)
    {
        if (state.Mode != AmpvMode.Filtration || !wire.Course.IsAtRest(state, wire.Now))
        {
            return false;
        }

        wire.Guard.Disarm(wire);
        _asked = null;
        return true;
    }

    /// <summary>One step of the way back; true once there.</summary>
    /// <param name="read">Reads the state. A valve that may be in Waste is asked even if that fails.</param>
    public bool Step(AmpvWire wire, Func<AmpvState> read)
    {
        var isHome = false;
        Silence.Try(wire, () =>
        {
            var state = ReadOrAskBlind(wire, read);
            isHome = Settle(wire, state);
            if (!isHome)
            {
                AskIfDue(wire, state);
            }
        });
        return isHome;
    }

    /// <summary>Asks for Filtration at once, whatever else fails, and goes on asking in the background.</summary>
    public void SendHome(AmpvWire wire)
    {
        KeepAsking(wire);
        Silence.Try(wire, () =>
        {
            var requests = Anything;
            Try(() => requests = wire.WithoutResends().ReadRequests());
            Ask(wire, requests);
        });
    }

    public void KeepAsking(AmpvWire wire)
    {
        _asked = null;
        FollowUp(wire, AskingPause, AmpvTimes.Homing, later => Step(later, () => later.Course.Saw(later.ReadState())));
    }

    /// <summary>
    /// Keeps the watchdog from firing for as long as the connection lives, the valve answers, and it is out of
    /// Filtration.
    /// </summary>
    public void KeepFeeding(AmpvWire wire)
    {
        TimeSpan? unheardSince = null;
        bool Feed(AmpvWire later)
        {
            unheardSince ??= later.Now;
            try
            {
                var isHome = Settle(later, later.Course.Saw(later.ReadState()));
                unheardSince = null;
                return isHome;
            }
            catch (FluidException error) when (later.Now - unheardSince >= AmpvTimes.Unheard)
            {
                later.LeaveNotice(
                    "The valve stopped answering during Waste, so Filtration is being asked for. "
                        + $"Check that it gets there. {error.Reason}"
                );
                KeepAsking(later);
                throw;
            }
        }

        FollowUp(wire, Durations.Min(wire.Guard.WatchdogTime.Times(0.25), LongestFeedingPause), null, Feed);
    }

    /// <summary>Withdraws the asking or the feeding, since the caller takes the valve in hand.</summary>
    public void EndFollowUp() => _followUp?.Withdraw();

    private static AmpvState ReadOrAskBlind(AmpvWire wire, Func<AmpvState> read)
    {
        try
        {
            return read();
        }
        catch (FluidException error) when (wire.MayBeInWaste && AmpvSilence.MayHaveHeard(error))
        {
            Try(() => Ask(wire.WithoutResends(), Anything));
            throw;
        }
    }

    /// <summary>Only the request itself must be confirmed.</summary>
    private static void Ask(AmpvWire wire, AmpvRequests requests)
    {
        var hasty = wire.WithoutResends();
        if (requests.HasFlag(AmpvRequests.Manual | AmpvRequests.Pump))
        {
            // In manual mode nothing else stops the pump before the valve turns (manual 8.2.5).
            Try(() => hasty.Set(AmpvRequests.Pump, false));
        }

        if ((requests & AmpvRequests.Away) != 0)
        {
            wire.Course.MayLeave(wire.Now);
            Try(hasty.Withdraw);
        }

        wire.Set(AmpvRequests.Filtration);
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

    /// <summary>A valve in transit may ignore a request, so it is asked at each port that it reaches.</summary>
    private void AskIfDue(AmpvWire wire, AmpvState state)
    {
        if (state.Shows(AmpvRequests.Away))
        {
            wire.Course.MayLeave(wire.Now);
            wire.Withdraw();
        }

        var now = wire.Now;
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
    }

    private void FollowUp(AmpvWire wire, TimeSpan pause, TimeSpan? patience, Func<AmpvWire, bool> look)
    {
        // The new request stands before the old one goes, so that a disconnect never finds none.
        var earlier = _followUp;
        _followUp = StopSupervisor.Request(wire.Link, new AmpvFollowUp(wire, pause, patience, look));
        earlier?.Withdraw();
    }
}
