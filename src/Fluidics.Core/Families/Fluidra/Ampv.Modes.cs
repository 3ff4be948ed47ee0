namespace Fluidics.Fluidra;

public sealed partial class Ampv
{
    /// <summary>
    /// Goes to a mode, by way of Filtration where needed, and returns once the valve reports it. Backwash and Rinse
    /// return when the valve is back in Filtration. Waste has its own method.
    /// </summary>
    public void SetMode(AmpvMode mode, WaitOptions? wait = null, CancellationToken cancel = default) =>
        Move(CheckMode(mode, hasWasteTerms: false), null, wait, cancel);

    /// <summary>
    /// Goes to Waste with the watchdog armed towards Filtration. A stay with a duration returns once the valve is back.
    /// A failure or a cancellation sends it back too.
    /// </summary>
    public void Waste(AmpvWaste terms, WaitOptions? wait = null, CancellationToken cancel = default) =>
        Move(AmpvMode.Waste, CheckWait(terms, wait?.NoWait == true), wait, cancel);

    internal static AmpvMode CheckMode(AmpvMode mode, bool hasWasteTerms) =>
        Require.Defined(mode, "Mode") switch
        {
            AmpvMode.InTransit => throw Require.Invalid(
                "InTransit is no mode to ask for. Give Filtration, Backwash, Rinse, Circulation, Closed or Waste."
            ),
            AmpvMode.Waste when !hasWasteTerms => throw Require.Invalid(
                "Waste drains the pool until it is ended. Give its -Duration, or -Indefinite."
            ),
            _ => mode,
        };

    internal static AmpvWaste CheckWait(AmpvWaste terms, bool noWait) =>
        terms.Duration is not null && noWait
            ? throw Require.Invalid(
                "Waste with a -Duration cannot have -NoWait: the wait is what ends it. "
                    + "Leave -NoWait out, or give -Indefinite."
            )
            : terms;

    /// <summary>
    /// Throws what any move would throw now: for the error state, or for a pump that runs in manual mode.
    /// </summary>
    internal void CheckMovable(CancellationToken cancel)
    {
        var wire = Wire(cancel);
        var state = wire.ReadState();
        ThrowIfPumpHeld(state.HasError ? throw AmpvModePoller.Fault(wire) : state);
    }

    /// <summary>Filtration is not held to, since the valve leaves it for a wash by itself.</summary>
    internal override IEnumerable<(PartState Expected, string Finding)> FindLosses(
        IReadOnlyList<PartState> expected,
        CancellationToken cancel
    )
    {
        var mode = Wire(cancel).ReadMode().Mode.ToString();
        return expected
            .Where(part => part.State != mode)
            .Select(part => (part, $"The valve is in {mode}, not {part.State}"));
    }

    internal override void Halt(CancellationToken cancel) => Guard.SendHome(Wire(cancel));

    internal override void AwaitHalt(WaitOptions? wait, CancellationToken cancel)
    {
        if (wait?.NoWait == true)
        {
            return;
        }

        // The background work that the halt began stays planned, and takes over should this wait end early.
        var wire = Wire(cancel);
        new AmpvMove(
            wire,
            Guard,
            new AmpvModePoller(wire, Guard, AmpvMode.Filtration, wait) { IgnoresError = true }
        ).GoHome();
        Guard.EndFollowUp();

        // The halt goes on to Filtration even when its write to the relay is lost.
        if (wire.ReadState().IsPumpHeldOn)
        {
            SetRelay(wire, false);
        }
    }

    private void Move(AmpvMode mode, AmpvWaste? waste, WaitOptions? wait, CancellationToken cancel)
    {
        using var scope = BeginChange(ref cancel);
        var wire = Wire(cancel);
        var isHomeward = false;
        scope.IfCancelled("The request for Filtration", token => Abandon(isHomeward, token));
        try
        {
            var watch = new AmpvModePoller(wire, Guard, mode, wait, waste?.Duration);
            var state = watch.ReadState();
            if (!(state.Mode == mode && state.IsAtRest && waste is null))
            {
                ThrowIfPumpHeld(state);
            }

            Guard.EndFollowUp();
            isHomeward = mode == AmpvMode.Filtration;
            Travel(new AmpvMove(wire, Guard, watch), wire, state, mode, waste, wait?.NoWait == true);
            scope.Complete();
        }
        catch (FluidException error) when (Guard.IsArmed && error.Error != FluidError.InvalidArgument)
        {
            Abandon(isHomeward, cancel);
            var reason =
                $"{error.Reason} Filtration is being asked for in the background; check that the valve gets there.";
            throw error.At(Name, Port).Restate(reason);
        }
        catch (Exception error) when (error is not FluidException && !cancel.IsCancellationRequested)
        {
            // The caller's progress handler threw.
            Abandon(isHomeward, cancel);
            throw;
        }
    }

    private void ThrowIfPumpHeld(AmpvState state)
    {
        if (state.IsPumpHeldOn)
        {
            throw Fail(
                FluidError.InvalidArgument,
                "The pump runs in manual mode, where the valve does not stop it before turning. "
                    + "Nothing was changed. Run Set-AmpvPump with -State Off or Automatic first."
            );
        }
    }

    private void Travel(AmpvMove move, AmpvWire wire, AmpvState state, AmpvMode mode, AmpvWaste? waste, bool noWait)
    {
        if (mode == AmpvMode.Filtration && noWait)
        {
            Guard.KeepAsking(Link);
            Guard.Homeward(wire, state);
            return;
        }

        state = mode == AmpvMode.Filtration ? state : move.ComeToRest(state);
        var isThere = mode != AmpvMode.Filtration && state.Mode == mode;
        if (!isThere && !Guard.Settle(wire, state))
        {
            move.GoHome();
        }

        if (waste is not null)
        {
            Guard.Arm(wire, waste.Watchdog);
        }

        if (!isThere && mode != AmpvMode.Filtration)
        {
            move.Leave(mode, noWait);
        }

        if (waste?.Duration is { } duration)
        {
            move.StayInWaste(duration);
            move.GoHome();
        }
        else if (waste is not null)
        {
            Guard.KeepFeeding(Link, waste.WatchdogTime);
        }
    }

    /// <summary>For a move that ends early. A wash carries on by itself, but Waste must not.</summary>
    private void Abandon(bool isHomeward, CancellationToken cancel)
    {
        try
        {
            if (Guard.IsArmed || isHomeward)
            {
                Halt(cancel);
            }
        }
        catch (FluidException error)
        {
            Link.Trace.Note($"the request for Filtration failed, and is repeated in the background: {error.Reason}");
        }
    }
}
