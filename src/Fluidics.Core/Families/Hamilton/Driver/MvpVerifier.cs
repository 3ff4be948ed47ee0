namespace Fluidics.Hamilton;

/// <summary>Reads back what a unit was told to do, once it is ready, and throws if it has not done it.</summary>
internal sealed class MvpVerifier(DeviceLink link, MvpChannel channel, MvpReader reader)
{
    /// <summary>
    /// A unit with movement disabled accepts the command and stays put (manual 6.1.2). Over CAN the completion frame is
    /// all there is.
    /// </summary>
    public void ConfirmArrival(MvpMove move, CancellationToken cancel)
    {
        if (reader.Read(move.ReadBack, cancel) is not { } actual)
        {
            ConfirmValve(cancel);
            return;
        }

        // A unit that has just lost power may also say 0 degrees.
        if (actual == move.Value && actual != 0)
        {
            return;
        }

        var problem = reader.ReadCondition(cancel) is { } condition ? MvpErrors.Explain(condition) : null;
        if (actual != move.Value || problem is not null)
        {
            problem ??=
                "Check that nothing else commands the unit, "
                + "and that ValveType in Get-MvpStatus is the valve that is fitted.";
            throw link.Fail(
                FluidError.VerifyFailed,
                $"The valve was sent to {move.Place(move.Value)}, and the unit reports {move.Place(actual)}. {problem}"
            );
        }
    }

    /// <summary>
    /// After a power cut or with movement off, <c>Q</c> says ready and no error although the valve has not done its
    /// work.
    /// </summary>
    /// <returns>Whether the unit tells about its valve.</returns>
    public bool ConfirmValve(CancellationToken cancel)
    {
        var condition = channel.IsMovementKnownOff ? MvpValveCondition.Disabled : reader.ReadCondition(cancel);
        return MvpErrors.Explain(condition ?? MvpValveCondition.None) is { } problem
            ? throw link.Fail(FluidError.VerifyFailed, $"The unit is ready, but did not move as asked. {problem}")
            : condition is not null;
    }

    /// <summary>Confirms as much of a string's result as can be read.</summary>
    /// <param name="wasInitialized">Whether the valve was seen to be initialized before the string.</param>
    public void ConfirmString(MvpEffects effects, bool wasInitialized, CancellationToken cancel)
    {
        if (effects.Turns && !effects.DisablesMovement)
        {
            if (ConfirmValve(cancel) && effects.LastMove is { } move)
            {
                ConfirmArrival(move, cancel);
            }
        }
        else if (wasInitialized && reader.IsInitialized(cancel) == false)
        {
            throw link.Fail(
                FluidError.VerifyFailed,
                "The unit is ready, but no longer initialized, so a power cut may have cut the string short. "
                    + "Check its power, then run Initialize-Mvp."
            );
        }

        if (effects.Outputs is { } wanted && reader.TryRead(MvpQuery.Outputs, cancel) is { } found && found != wanted)
        {
            throw link.Fail(
                FluidError.VerifyFailed,
                $"The outputs were set to {wanted}, and the unit reports {found}. "
                    + "Check its power, and that nothing else commands it."
            );
        }
    }

    /// <summary>Confirms a string with a reset in it, once the unit answers again.</summary>
    public void ConfirmReset(MvpEffects effects, CancellationToken cancel)
    {
        if (link.Options.Protocol == WireProtocol.Can && !channel.HasRestarted)
        {
            throw link.Fail(
                FluidError.VerifyFailed,
                "The string has ended, but the unit has not restarted. Use Restart-FluidDevice."
            );
        }

        if (effects.GoesOnAfterReset && reader.ShowsRestart(cancel))
        {
            throw link.Fail(
                FluidError.VerifyFailed,
                "The unit was reset, and shows no sign of the commands after the reset. "
                    + "Send them in a string of their own."
            );
        }
    }
}
