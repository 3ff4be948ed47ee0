namespace Fluidics.Fluidra;

/// <summary>The legs of a change of mode (manual 7.2.1). The unit is reserved.</summary>
internal sealed class AmpvMove(AmpvWire wire, AmpvModePoller poller)
{
    /// <summary>
    /// Lets a wash or a move that is under way end: a backwash cut short would send its dirt to the pool.
    /// </summary>
    public AmpvState ComeToRest(AmpvState state)
    {
        if (!wire.Course.IsAtRest(state, wire.Now))
        {
            poller.Until("the move under way to end", () =>
            {
                state = poller.ReadState();

                // A request that the valve does not act on, such as Waste never confirmed, must not fire later.
                if (
                    state.Mode is not (AmpvMode.Backwash or AmpvMode.Rinse or AmpvMode.InTransit)
                    && state.Shows(AmpvRequests.Away)
                    && poller.InMode >= AmpvTimes.Start
                )
                {
                    wire.Withdraw();
                }

                return wire.Course.IsAtRest(state, wire.Now);
            });
        }

        return state;
    }

    /// <param name="justRead">The state, if it was read a moment ago. It then serves as the first poll.</param>
    /// <returns>The state in which the valve was found home.</returns>
    public AmpvState GoHome(AmpvState? justRead = null)
    {
        AmpvState? last = null;
        AmpvState Poll() => (last = (last is null ? justRead : null) ?? poller.ReadState()).Value;

        poller.Forget();
        poller.Until(nameof(AmpvMode.Filtration), () => wire.Homing.Step(wire, Poll));
        return last!.Value;
    }

    /// <summary>From rest in Filtration. A wash is followed to its end.</summary>
    public void Leave(AmpvMode mode, bool noWait)
    {
        var ask = new AmpvModeRequest(wire, mode);
        ask.Send();
        poller.Forget();
        if (noWait)
        {
            return;
        }

        if (mode is AmpvMode.Backwash or AmpvMode.Rinse)
        {
            poller.Until($"the end of the {mode}", () =>
                poller.ReadMode() == AmpvMode.Filtration && HasWashed(mode, ask.Before)
            );
        }
        else
        {
            poller.Until(mode.ToString(), () => HasReached(mode, ask.Before));
        }
    }

    /// <summary>Stays for the duration, and returns to Filtration. The polls feed the watchdog meanwhile.</summary>
    public void StayInWaste(TimeSpan duration, Action<string, TimeSpan> overran)
    {
        var (length, arrival) = (Durations.Format(duration), poller.EarliestArrival);
        bool HasLeft() =>
            poller.ReadMode() == AmpvMode.Waste ? false : throw CutShort($"left Waste before its {length} were over");
        poller.Until($"{length} of Waste to pass", HasLeft, poller.Elapsed + duration);

        // The first step that the valve answers has asked for Filtration.
        var isHome = false;
        poller.Forget();
        poller.Until(nameof(AmpvMode.Filtration), () =>
        {
            isHome = wire.Homing.Step(wire, poller.ReadState);
            return true;
        });

        var excess = poller.Elapsed - arrival - duration;
        if (excess > AmpvTimes.NotableExcess)
        {
            var rounded = TimeSpan.FromMilliseconds(100 * Math.Ceiling(excess.TotalSeconds * 10));
            overran(
                $"Waste lasted up to {Durations.Format(rounded)} longer than the {length} that were asked for, "
                    + "because the process stood still or the valve was slow to answer. Check the pool's level.",
                excess
            );
        }

        if (!isHome)
        {
            GoHome();
        }
    }

    private bool HasReached(AmpvMode mode, AmpvCounters before)
    {
        var actual = poller.ReadMode();
        if (actual == AmpvMode.Filtration)
        {
            ThrowIfNotComing(mode, before);
        }

        return actual == mode;
    }

    /// <summary>
    /// Just after the request the status still says Filtration, so only the modes seen and the counters tell the end.
    /// </summary>
    private bool HasWashed(AmpvMode mode, AmpvCounters before)
    {
        var after = wire.ReadCounters();
        bool Visited(AmpvMode port) => poller.HasSeen(port) || after.Of(port) != before.Of(port);
        var state = poller.ReadState();
        if (state.Mode != AmpvMode.Filtration)
        {
            return false;
        }

        if (Visited(mode) && Visited(AmpvMode.Rinse) && !state.Shows(AmpvMap.RequestFor(mode)))
        {
            wire.Course.RequestMet();
            return true;
        }

        ThrowIfNotComing(mode, before);
        return false;
    }

    /// <summary>For a valve that is in Filtration and should not be.</summary>
    private void ThrowIfNotComing(AmpvMode mode, AmpvCounters before)
    {
        if (poller.InMode < AmpvTimes.Start)
        {
            return;
        }

        wire.Withdraw();
        if (
            poller.HasSeen(AmpvMode.InTransit)
            || poller.HasSeen(mode)
            || wire.ReadCounters().Of(mode) != before.Of(mode)
        )
        {
            throw CutShort($"set out for {mode}, but came back to Filtration before it was seen to have done it");
        }

        throw mode is AmpvMode.Closed or AmpvMode.Circulation && !before.ShowSixPorts
            ? AmpvModeRequest.NoSuchPort(wire, mode, "ignored")
            : wire.Link.Fail(
                FluidError.VerifyFailed,
                $"The valve took the request for {mode} but has not moved in {Durations.Format(AmpvTimes.Start)}, "
                    + "so the request was withdrawn. "
                    + "A power cut may have dropped it; else look at Get-AmpvAlarm and at the valve's panel."
            );
    }

    private FluidException CutShort(string what) =>
        wire.Link.Fail(
            FluidError.VerifyFailed,
            $"The valve {what}. A power cut, its watchdog, "
                + "its panel or another master may have done that: look at Get-AmpvAlarm."
        );
}
