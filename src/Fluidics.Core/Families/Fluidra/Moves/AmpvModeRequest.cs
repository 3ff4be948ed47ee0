using Fluidics.Modbus;

namespace Fluidics.Fluidra;

/// <summary>Asks a valve that rests in Filtration for another mode, so that it goes there at most once.</summary>
internal sealed class AmpvModeRequest(AmpvWire wire, AmpvMode mode)
{
    /// <summary>The counters as they stood before the request.</summary>
    public AmpvCounters Before { get; } = wire.ReadCounters();

    public static FluidException NoSuchPort(AmpvWire wire, AmpvMode mode, string sign, string? code = null) =>
        wire.Link.Fail(
            FluidError.NotSupported,
            $"The valve {sign} the request for {mode}, and is still in Filtration. "
                + "The four-port model has neither Closed nor Circulation: check which model this "
                + $"is.{(code is null ? " On a six-port model, a power cut may have dropped the request." : "")}",
            code
        );

    /// <summary>Returns once the valve is known to have the request.</summary>
    public void Send()
    {
        for (var attempt = 0; attempt <= wire.Link.RetryCount; attempt++)
        {
            try
            {
                Write(wire.Once());
                return;
            }
            catch (FluidException error)
                when (error.Error == FluidError.DeviceRefused
                    && mode is AmpvMode.Closed or AmpvMode.Circulation
                    && error.DeviceCode is "2" or "3"
                )
            {
                wire.Course.RequestMet();
                throw NoSuchPort(wire, mode, "refused", error.DeviceCode);
            }
            catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
            {
                if (HasArrived())
                {
                    return;
                }

                // Only a gateway that has said so is done with the request.
                if (wire.IsBehindGateway && !error.Has(ModbusCodes.NoAnswer))
                {
                    throw Unsettled("shows no sign of it, but the gateway may still deliver it", null);
                }
            }
        }

        throw wire.Link.Fail(
            FluidError.NoReply,
            $"The request for {mode} got no reply, and the valve shows that it never arrived. "
                + "Nothing moved. Check the wiring, then try again."
        );
    }

    private void Write(AmpvWire once)
    {
        if (mode == AmpvMode.Waste)
        {
            // Two frames, under 10 s apart (manual 8.1.7). The first moves nothing, so it may be resent.
            wire.Set(AmpvRequests.Waste);
        }

        wire.Course.MayLeave(wire.Now);
        once.Set(mode == AmpvMode.Waste ? AmpvRequests.ConfirmWaste : AmpvMap.RequestFor(mode));
    }

    private bool HasArrived()
    {
        try
        {
            return ShowsRequest(wire.WithoutResends());
        }
        catch (FluidException)
        {
            // It is asked again, with patience.
        }

        try
        {
            if (ShowsRequest(wire))
            {
                return true;
            }
        }
        catch (FluidException error)
        {
            throw Unsettled("could not be asked whether it arrived", error);
        }

        // A power cut leaves no trace of a move that it ended, but for the silence.
        throw Unsettled("shows no sign of it, but was silent for a moment, as in a power cut", null);
    }

    /// <summary>
    /// A request shows in the request register, then in the mode, then in a counter. Read in that order, it cannot be
    /// missed.
    /// </summary>
    private bool ShowsRequest(AmpvWire reader)
    {
        var state = reader.Course.Saw(reader.ReadState());
        return state.Shows(AmpvMap.RequestFor(mode) & ~AmpvRequests.Waste)
            || state.Mode != AmpvMode.Filtration
            || state.HasError
            || reader.ReadCounters().Of(mode) != Before.Of(mode);
    }

    private FluidException Unsettled(string why, FluidException? cause) =>
        new FluidException(
            FluidError.OutcomeUnknown,
            (
                $"The request for {mode} got no reply, and the valve {why}. It was not sent again: "
                + $"look at Get-AmpvStatus and Get-AmpvCounter before you repeat it. {cause?.Reason}"
            ).TrimEnd(),
            cause
        ).At(wire.Link.Name, wire.Link.PortName);
}
