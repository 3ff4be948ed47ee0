namespace Fluidics.Fluidra;

/// <summary>
/// Keeps our own retries from feeding the watchdog of a valve in Waste. A valve that does not answer may still hear
/// every frame, so after a while none is sent until its watchdog has had time to fire. It is used while the unit is
/// reserved.
/// </summary>
internal sealed class AmpvSilence
{
    /// <summary>How much longer than the watchdog's time the line is left silent.</summary>
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(5);

    private TimeSpan? _unheardSince;
    private CancellationToken _nextStop;
    private Quiet? _quiet;

    /// <summary>
    /// Whether a failure leaves it open that the valve heard the frame. A gateway may put a garbled reply as a refusal.
    /// </summary>
    public static bool MayHaveHeard(FluidException error) =>
        error.Error == FluidError.DeviceRefused || (error.IsLineFault && error.Error != FluidError.ConnectionLost);

    /// <summary>For a new wish of the user's, which is always sent.</summary>
    public void End() => (_unheardSince, _quiet) = (null, null);

    /// <summary>Makes one try. While silence is being kept, it sends nothing and fails as the last try did.</summary>
    public void Try(AmpvWire wire, Action exchanges)
    {
        if (_nextStop.IsCancellationRequested)
        {
            End();
        }

        // Once anything has been answered on the line, the watchdog has been fed anyway.
        if (_quiet is { } quiet && wire.Now < quiet.Until && BytesReceived(wire) == quiet.BytesReceived)
        {
            throw quiet.Failure.Restate(
                $"{quiet.Failure.Reason} The line is being left silent, so that the valve's watchdog ends Waste."
            );
        }

        var began = wire.Now;
        _nextStop = wire.Link.Shared.StopToken;
        try
        {
            exchanges();
            End();
        }
        catch (FluidException error) when (wire.Guard.IsArmed && MayHaveHeard(error))
        {
            NoteUnheard(wire, _unheardSince ??= began, error);
            throw;
        }
    }

    private static long BytesReceived(AmpvWire wire) => wire.Link.Bus.Port.BytesReceived;

    private void NoteUnheard(AmpvWire wire, TimeSpan since, FluidException failure)
    {
        // With a slow watchdog, asking is the better hope for longer.
        var length = wire.Guard.WatchdogTime + Margin;
        var asking = length < AmpvTimes.Homing ? AmpvTimes.Unheard : AmpvTimes.Homing;
        if (wire.Now - since >= asking)
        {
            _quiet = new Quiet(wire.Now + length, BytesReceived(wire), failure);
            wire.Link.Trace.Note($"silent for {Durations.Format(length)}, so that the watchdog ends Waste");
        }
    }

    private sealed record Quiet(TimeSpan Until, long BytesReceived, FluidException Failure);
}
