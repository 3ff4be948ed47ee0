namespace Fluidics.Fluidra;

/// <summary>One whole change of mode, and what becomes of the valve if it ends early. The unit is reserved.</summary>
/// <param name="waste">The terms of the stay, for Waste alone.</param>
/// <param name="overran">Told of a Waste that lasted too long, with a warning and the excess.</param>
internal sealed class AmpvModeOperation(
    AmpvWire wire,
    AmpvMode mode,
    AmpvWaste? waste,
    WaitOptions? wait,
    Action<string, TimeSpan> overran
)
{
    private bool _isHomeward;

    private bool NoWait => wait?.NoWait == true;

    public void Run(OperationScope scope)
    {
        using var awake = waste is not null || wire.Guard.IsArmed ? StayAwake.Begin() : null;
        scope.IfCancelled(AmpvHoming.RequestName, cancel => Abandon(wire.Renewed(cancel)));
        try
        {
            Travel();
            scope.Complete();
        }
        catch (FluidException error) when (LeavesValveAstray(error))
        {
            _isHomeward = true;
            Abandon(wire);
            var reason =
                $"{error.Reason} Filtration is being asked for in the background; check that the valve gets there.";
            throw error.At(wire.Link.Name, wire.Link.PortName).Restate(reason);
        }
        catch (Exception error) when (error is not FluidException && !wire.Cancel.IsCancellationRequested)
        {
            // The caller's progress handler threw.
            Abandon(wire);
            throw;
        }
    }

    private void Travel()
    {
        var poller = new AmpvModePoller(wire, mode, wait, waste?.Duration);
        var state = poller.ReadState();
        if (!(state.Mode == mode && state.IsAtRest && waste is null))
        {
            new AmpvPumpRelay(wire).ThrowIfHeldOn(state);
        }

        wire.Homing.EndFollowUp();
        wire.Homing.Silence.End();
        var move = new AmpvMove(wire, poller);
        if (mode == AmpvMode.Filtration)
        {
            Return(move, state);
        }
        else
        {
            Leave(move, move.ComeToRest(state));
        }
    }

    private void Return(AmpvMove move, AmpvState state)
    {
        _isHomeward = true;
        if (NoWait)
        {
            wire.Homing.KeepAsking(wire);
            wire.Homing.Step(wire, () => state);
        }
        else if (!wire.Homing.Settle(wire, state))
        {
            move.GoHome(state);
        }
    }

    private void Leave(AmpvMove move, AmpvState state)
    {
        var isThere = state.Mode == mode;
        if (!isThere && !wire.Homing.Settle(wire, state))
        {
            move.GoHome(state);
        }

        if (waste is not null)
        {
            wire.Guard.Arm(wire, waste);
        }

        if (!isThere)
        {
            move.Leave(mode, NoWait);
        }

        if (waste?.Duration is { } duration)
        {
            move.StayInWaste(duration, overran);
        }
        else if (waste is not null)
        {
            wire.Homing.KeepFeeding(wire);
        }
    }

    /// <summary>
    /// Whether Filtration must be asked for in spite of a failure: in a Waste of ours, and where Filtration is what was
    /// wanted of a valve that shows an error elsewhere, or that was in Waste before it fell silent.
    /// </summary>
    private bool LeavesValveAstray(FluidException error)
    {
        if (wire.Guard.IsArmed)
        {
            return error.Error != FluidError.InvalidArgument;
        }

        var isFaultedElsewhere = error.Error == FluidError.DeviceFault && wire.Course.LastMode != AmpvMode.Filtration;
        return mode == AmpvMode.Filtration && (isFaultedElsewhere || (error.IsLineFault && wire.MayBeInWaste));
    }

    /// <summary>For a move that ends early. A wash carries on by itself, but Waste must not.</summary>
    private void Abandon(AmpvWire usable)
    {
        try
        {
            if (usable.Guard.IsArmed || _isHomeward)
            {
                usable.Homing.Silence.End();
                usable.Homing.SendHome(usable);
            }
        }
        catch (FluidException error)
        {
            wire.Link.Trace.Note(
                $"the request for Filtration failed, and is repeated in the background: {error.Reason}"
            );
        }
    }
}
