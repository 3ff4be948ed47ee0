namespace Fluidics.Fluidra;

/// <summary>
/// What a stop does before the steps of the safe state: it turns a manual pump off and brings the valve to Filtration.
/// A valve that is where those steps begin, or on its way there, is left alone, since Filtration would open it.
/// </summary>
internal sealed class AmpvStop(AmpvWire wire, IReadOnlyList<Change> safeState)
{
    public void Halt()
    {
        if (ReadIfSafe() is not { } state)
        {
            wire.Homing.SendHome(wire);
            return;
        }

        wire.Homing.EndFollowUp();
        if (state.IsPumpHeldOn)
        {
            wire.Set(AmpvRequests.Pump, false);
        }
    }

    public void AwaitHalt(WaitOptions? wait)
    {
        if (wait?.NoWait == true)
        {
            return;
        }

        // The background work that the halt began stays planned, and takes over should this wait end early.
        var state =
            ReadIfSafe()
            ?? new AmpvMove(wire, new AmpvModePoller(wire, AmpvMode.Filtration, wait) { IgnoresError = true }).GoHome();
        wire.Homing.EndFollowUp();

        // The halt goes on to Filtration even when its write to the relay is lost.
        if (state.IsPumpHeldOn)
        {
            new AmpvPumpRelay(wire).Switch(isOn: false);
        }
    }

    /// <summary>The state of a valve that is to be left alone, and else null.</summary>
    private AmpvState? ReadIfSafe()
    {
        if (wire.Guard.IsArmed || safeState is not [AmpvModeChange { RestingPort: { } safe }, ..])
        {
            return null;
        }

        try
        {
            var state = wire.Course.Saw(wire.ReadState());
            return state.IsInOrBoundFor(safe) ? state : null;
        }
        catch (FluidException error) when (error.IsLineFault && wire.Course.LastMode != safe)
        {
            // One that was last seen there is not opened blind. The stop is tried again instead.
            return null;
        }
    }
}
