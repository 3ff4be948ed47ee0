namespace Fluidics.Fluidra;

/// <summary>The legs of a change of mode (manual 7.2.1). The unit is reserved.</summary>
internal sealed class AmpvMove(AmpvWire wire, AmpvWasteGuard guard, AmpvModePoller watch)
{
    /// <summary>
    /// Lets a wash or a move that is under way end: a backwash cut short would send its dirt to the pool.
    /// </summary>
    public AmpvState ComeToRest(AmpvState state)
    {
        if (!guard.IsAtRest(wire, state))
        {
            watch.Until("the move under way to end", () =>
            {
                state = watch.ReadState();

                // A request that the valve does not act on, such as Waste never confirmed, must not fire later.
                if (
                    state.Mode is not (AmpvMode.Backwash or AmpvMode.Rinse or AmpvMode.InTransit)
                    && state.Shows(AmpvRequests.Away)
                    && watch.InMode >= AmpvTimes.Start
                )
                {
                    wire.Withdraw();
                }

                return guard.IsAtRest(wire, state);
            });
        }

        return state;
    }

    public void GoHome()
    {
        watch.Forget();
        watch.Until(nameof(AmpvMode.Filtration), () => guard.Homeward(wire, watch.ReadState()));
    }

    /// <summary>From rest in Filtration. A wash is followed to its end.</summary>
    public void Leave(AmpvMode mode, bool noWait)
    {
        var ask = new AmpvModeRequest(wire, guard, mode);
        ask.Send();
        watch.Forget();
        if (noWait)
        {
            return;
        }

        if (mode is AmpvMode.Backwash or AmpvMode.Rinse)
        {
            watch.Until($"the end of the {mode}", () =>
                watch.ReadMode() == AmpvMode.Filtration && HasWashed(mode, ask.Before)
            );
        }
        else
        {
            watch.Until(mode.ToString(), () => HasReached(mode, ask.Before));
        }
    }

    /// <summary>The polls feed the watchdog meanwhile.</summary>
    public void StayInWaste(TimeSpan duration) =>
        watch.Until(
            $"{Durations.Format(duration)} of Waste to pass",
            () =>
                watch.ReadMode() != AmpvMode.Waste
                    ? throw CutShort($"left Waste before its {Durations.Format(duration)} were over")
                    : false,
            watch.Elapsed + duration
        );

    private bool HasReached(AmpvMode mode, AmpvCounters before)
    {
        var actual = watch.ReadMode();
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
        bool Visited(AmpvMode port) => watch.HasSeen(port) || after.Of(port) != before.Of(port);
        var state = watch.ReadState();
        if (state.Mode != AmpvMode.Filtration)
        {
            return false;
        }

        if (Visited(mode) && Visited(AmpvMode.Rinse) && !state.Shows(AmpvMap.RequestFor(mode)))
        {
            guard.RequestMet();
            return true;
        }

        ThrowIfNotComing(mode, before);
        return false;
    }

    /// <summary>For a valve that is in Filtration and should not be.</summary>
    private void ThrowIfNotComing(AmpvMode mode, AmpvCounters before)
    {
        if (watch.InMode < AmpvTimes.Start)
        {
            return;
        }

        wire.Withdraw();
        throw watch.HasSeen(AmpvMode.InTransit) || watch.HasSeen(mode)
            ? CutShort($"came back to Filtration before it had done the {mode}")
        : mode is AmpvMode.Closed or AmpvMode.Circulation && !before.ShowSixPorts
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
