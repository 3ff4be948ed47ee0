using Fluidics.Lines;

namespace Fluidics;

/// <summary>The words for an exchange that failed.</summary>
internal static class ExchangeErrors
{
    public static FluidException Unanswered(DeviceLink link, Effect effect, byte[] sent, byte[] heard, int attempts)
    {
        var request = Require.Quote(link.Family.DescriberFor(link.Bus.Port.Endpoint)(TraceDirection.Sent, sent));
        var tries = $"{attempts} {(attempts == 1 ? "try" : "tries")} of {Durations.Format(link.Settings.Timeout)}";
        var address = link.Options.Address is { } number ? $", {link.Family.Addresses!.Name} {number}" : "";
        var line = $"{link.Bus.Port.Settings}{address}";
        var echo = link.Bus.Echo == EchoMode.On ? " -Echo On needs an adapter that echoes." : "";
        var instead = heard.Length == 0 ? "" : $" Received {ByteString.Excerpt(heard)}.";
        var (error, reason) = (effect, heard.Length) switch
        {
            (Effect.Query, 0) => (
                FluidError.NoReply,
                $"No reply to {request} in {tries}. Check the power, the cable and the settings ({line}), "
                    + $"and that the device on this port is of type {link.Family.Type}."
            ),
            (Effect.Query, _) => (
                FluidError.BadReply,
                $"No valid reply to {request} in {tries}.{instead} Check the baud rate and the "
                    + $"other settings ({line}), the wiring, and that only one device answers.{echo}"
            ),
            _ => (
                FluidError.OutcomeUnknown,
                $"{request} was sent, but no valid reply came in {tries}, "
                    + $"so it may or may not have run.{instead} Read the state of the device before you repeat it."
            ),
        };
        return new FluidException(error, reason) { Received = heard.Length == 0 ? null : new ByteString(heard) };
    }

    public static FluidException NeverQuiet(DeviceLink link, bool isResend) =>
        link.Fail(
            isResend ? FluidError.OutcomeUnknown : FluidError.BadReply,
            $"The line never falls quiet, so the change {(isResend ? "could not be confirmed" : "was not sent")}. "
                + $"Check the baud rate ({link.Bus.Port.Settings}), the wiring, "
                + "and that nothing else talks on this line; Get-FluidTrace shows the bytes."
        );

    public static FluidException LostAfterChange(FluidException lost) =>
        new(
            FluidError.ConnectionLost,
            $"{lost.Reason} A change had been sent and may have run. "
                + "It is not sent again: read the state of the device first.",
            lost
        );
}
