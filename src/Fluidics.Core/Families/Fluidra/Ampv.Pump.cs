namespace Fluidics.Fluidra;

public sealed partial class Ampv
{
    public AmpvPumpStatus GetPump(CancellationToken cancel = default)
    {
        var state = Wire(cancel).ReadState();
        return new AmpvPumpStatus(Name, state.IsManual, state.IsPumpOn);
    }

    /// <summary>Switches the pump relay in manual mode, or hands it back to the valve (manual 8.2.5).</summary>
    public void SetPump(AmpvPumpState wanted, CancellationToken cancel = default)
    {
        var isManual = Require.Defined(wanted, "State") != AmpvPumpState.Automatic;
        using var scope = BeginChange(ref cancel);
        var wire = Wire(cancel);
        var state = Guard.Saw(wire.ReadState());
        var isMoving = state.Mode is not (AmpvMode.Backwash or AmpvMode.Rinse) && !Guard.IsAtRest(wire, state);
        if (wanted == AmpvPumpState.On && (isMoving || state.Mode == AmpvMode.Closed))
        {
            throw Fail(
                FluidError.InvalidArgument,
                $"The pump must not start while the valve is {(isMoving ? "moving or about to" : "Closed")}. "
                    + "Nothing was changed. Bring the valve to an open port with Set-AmpvMode first."
            );
        }

        // A relay bit left set would start the pump the moment that manual mode begins.
        if (wanted != AmpvPumpState.On && state.Shows(AmpvRequests.Pump))
        {
            wire.Set(AmpvRequests.Pump, false);
        }

        if (state.IsManual != isManual)
        {
            wire.Set(AmpvRequests.Manual, isManual);
            if (wire.ReadRequests().HasFlag(AmpvRequests.Manual) != isManual)
            {
                throw Fail(
                    FluidError.VerifyFailed,
                    $"The valve took the request but did not {(isManual ? "enter" : "leave")} manual mode. "
                        + "Look at Get-AmpvAlarm, and check that nothing else writes to this valve."
                );
            }
        }

        if (isManual)
        {
            SetRelay(wire, wanted == AmpvPumpState.On);
        }
    }

    private void SetRelay(AmpvWire wire, bool isOn)
    {
        wire.Set(AmpvRequests.Pump, isOn);
        var polls = new PollLoop(Clock, null, null, TimeSpan.FromSeconds(3));
        while (wire.ReadMode().IsPumpOn != isOn)
        {
            if (!polls.Next(AmpvTimes.Poll, "Switching the pump", wire.Cancel))
            {
                throw Fail(
                    FluidError.VerifyFailed,
                    $"The valve is in manual mode, but its pump relay is still {(isOn ? "off" : "on")}. "
                        + "Look at Get-AmpvAlarm."
                );
            }
        }
    }
}
