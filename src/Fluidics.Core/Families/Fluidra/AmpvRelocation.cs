using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>An address and a line setting at which a valve may answer.</summary>
internal sealed record AmpvPlace(int Address, LineSettings Line)
{
    public override string ToString() => $"address {Address} at {Line}";
}

/// <summary>
/// One write to the address or the line setup. The manual says neither when it takes hold nor who answers it, so the
/// reply counts for little: the valve is looked for in both places, and known by its serial number.
/// </summary>
internal sealed class AmpvRelocation(Ampv valve, ushort register, ushort value, AmpvPlace from, AmpvPlace to)
{
    /// <summary>How long a valve that has stored the change is given to act on it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private DeviceLink Link => valve.Link;

    public AmpvLocation Run(OperationScope scope, CancellationToken cancel)
    {
        var wire = valve.Wire(cancel);
        var before = wire.ReadIdentity();
        if (before.SerialNumber != valve.SerialNumber)
        {
            throw Link.Fail(
                FluidError.WrongDevice,
                $"The valve at {from} now has serial number {before.SerialNumber}, not {valve.SerialNumber}. "
                    + "Nothing was changed. Connect to it afresh."
            );
        }

        if (from == to && before[register] == value)
        {
            return new AmpvLocation(valve, null);
        }

        // Before the valve goes where the port cannot follow.
        Tune(to.Line);
        Tune(from.Line);

        scope.IfCancelled("The search for the valve", token => Find(valve.Wire(token)));
        for (var attempt = 0; attempt <= Link.RetryCount; attempt++)
        {
            var isAcknowledged = Write(wire);
            var (place, isStored) = Find(wire);
            if (isStored)
            {
                scope.Complete();
                return new AmpvLocation(
                    valve,
                    place == to
                        ? null
                        : $"{valve.Name} (serial number {valve.SerialNumber}) has stored the change, "
                            + $"but still answers as {from}. Power it off and on, then connect to it as {to}."
                );
            }

            if (isAcknowledged)
            {
                throw Link.Fail(
                    FluidError.VerifyFailed,
                    $"The valve took the write but did not store it. It still answers as {place}. "
                        + "Check that nothing else writes to it, then try again."
                );
            }
        }

        throw Link.Fail(
            FluidError.NoReply,
            "The write got no reply, and the valve shows that it never arrived. "
                + $"It still answers as {from}. Check the wiring, then try again."
        );
    }

    private bool Write(AmpvWire wire)
    {
        try
        {
            wire.Once((byte)to.Address).Write(register, value);
            return true;
        }
        catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
        {
            return false;
        }
        catch (FluidException error) when (error.Error == FluidError.ConnectionLost)
        {
            throw Lost(error);
        }
    }

    /// <summary>Leaves the connection where the valve was last heard, or where it began.</summary>
    private (AmpvPlace Place, bool IsStored) Find(AmpvWire wire)
    {
        var polls = new PollLoop(Link.Clock, null, null, Patience + Link.Settings.Timeout.Times(4));
        AmpvIdentity? stayed = null;
        try
        {
            do
            {
                if (Look(wire, to) is { } moved)
                {
                    Link.Readdress(to.Address);
                    return (to, moved[register] == value);
                }

                stayed = Look(wire, from);
            } while (
                (stayed is null || stayed[register] == value)
                && polls.Next(AmpvTimes.Poll, "Looking for the valve", wire.Cancel)
            );

            // One lost frame must not decide that the valve is in neither place.
            stayed ??= Look(wire, from);
            return stayed is null ? throw Lost(null) : (from, stayed[register] == value);
        }
        catch (FluidException error) when (error.Error is not FluidError.OutcomeUnknown)
        {
            throw Lost(error);
        }
    }

    private AmpvIdentity? Look(AmpvWire wire, AmpvPlace place)
    {
        try
        {
            Tune(place.Line);
            return
                wire.At(place.Address).WithoutResends().ReadIdentity() is var found
                && found.SerialNumber == valve.SerialNumber
                ? found
                : null;
        }
        catch (FluidException error)
            when (error.Error is FluidError.NoReply or FluidError.BadReply or FluidError.DeviceRefused)
        {
            return null;
        }
    }

    /// <summary>Never cancelled: a port left half retuned would be closed.</summary>
    private void Tune(LineSettings line)
    {
        if (Link.Bus.Port.Settings != line)
        {
            Link.Retune(line, CancellationToken.None);
        }
    }

    private FluidException Lost(FluidException? cause)
    {
        var id = cause?.Error == FluidError.ConnectionLost ? FluidError.ConnectionLost : FluidError.OutcomeUnknown;
        var addresses = string.Join(",", new[] { to.Address, from.Address }.Distinct());
        var reason =
            $"The change was sent, but the valve with serial number {valve.SerialNumber} "
            + $"has not answered since. It is either {to} or still {from}. "
            + $"Power it off and on, then run: Find-FluidDevice -Port '{valve.Port}' -Type Ampv -Address {addresses}"
            + (cause is null ? "" : $" ({cause.Reason})");
        return new FluidException(id, reason, cause).At(valve.Name, valve.Port);
    }
}
