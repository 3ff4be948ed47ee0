namespace Fluidics.Fluidra;

/// <summary>Manual mode and the pump relay (manual 8.2.5). It is used while the unit is reserved.</summary>
internal sealed class AmpvPumpRelay(AmpvWire wire)
{
    private static readonly TimeSpan SwitchingTime = TimeSpan.FromSeconds(3);

    /// <summary>Refuses a move that would turn the valve against a running pump.</summary>
    public void ThrowIfHeldOn(AmpvState state)
    {
        if (state.IsPumpHeldOn)
        {
            throw HeldOn();
        }
    }

    public FluidException HeldOn() =>
        wire.Link.Fail(
            FluidError.InvalidArgument,
            "The pump runs in manual mode, where the valve does not stop it before turning. "
                + "Nothing was changed. Run Set-AmpvPump with -State Off or Automatic first."
        );

    public void Set(AmpvPumpState wanted)
    {
        var state = wire.Course.Saw(wire.ReadState());
        if (wanted == AmpvPumpState.On)
        {
            ThrowIfBlocked(state);
        }
        else if (state.Shows(AmpvRequests.Pump))
        {
            // A relay bit left set would start the pump the moment that manual mode begins.
            wire.Set(AmpvRequests.Pump, false);
        }

        var isManual = wanted != AmpvPumpState.Automatic;
        if (state.IsManual != isManual)
        {
            SetManual(isManual);
        }

        if (isManual)
        {
            Switch(wanted == AmpvPumpState.On);
        }
    }

    /// <summary>For a valve in manual mode. It returns once the status shows the relay so.</summary>
    public void Switch(bool isOn)
    {
        wire.Set(AmpvRequests.Pump, isOn);
        var polls = new PollLoop(wire.Link.Clock, null, null, SwitchingTime);
        while (wire.ReadMode().IsPumpOn != isOn)
        {
            if (!polls.Next(AmpvTimes.Poll, "Switching the pump", wire.Cancel))
            {
                throw wire.Link.Fail(
                    FluidError.VerifyFailed,
                    $"The valve is in manual mode, but its pump relay is still {(isOn ? "off" : "on")}. "
                        + "Look at Get-AmpvAlarm."
                );
            }
        }
    }

    private void ThrowIfBlocked(AmpvState state)
    {
        var isMoving = !state.IsWashing && !wire.Course.IsAtRest(state, wire.Now);
        if (isMoving || state.Mode == AmpvMode.Closed)
        {
            throw wire.Link.Fail(
                FluidError.InvalidArgument,
                $"The pump must not start while the valve is {(isMoving ? "moving or about to" : "Closed")}. "
                    + "Nothing was changed. Bring the valve to an open port with Set-AmpvMode first."
            );
        }
    }

    private void SetManual(bool isManual)
    {
        wire.Set(AmpvRequests.Manual, isManual);
        if (wire.ReadRequests().HasFlag(AmpvRequests.Manual) != isManual)
        {
            throw wire.Link.Fail(
                FluidError.VerifyFailed,
                $"The valve took the request but did not {(isManual ? "enter" : "leave")} manual mode. "
                    + "Look at Get-AmpvAlarm, and check that nothing else writes to this valve."
            );
        }
    }
}
