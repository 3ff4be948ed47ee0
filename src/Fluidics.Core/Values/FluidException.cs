namespace Fluidics;

/// <summary>
/// Every failure that Fluidics reports. The message names the device, the port, the cause and what to try.
/// </summary>
public sealed class FluidException : Exception
{
    internal FluidException(FluidError error, string reason, Exception? inner = null)
        : base(Printable.Of(reason), inner) => Error = error;

    public FluidError Error { get; }

    public string? Device { get; private set; }

    public string? Port { get; private set; }

    /// <summary>The device's own code for a refusal or a fault, as its manual writes it.</summary>
    public string? DeviceCode { get; internal init; }

    /// <summary>What arrived instead of a valid reply.</summary>
    public ByteString? Received { get; internal init; }

    public override string Message => Device is null ? Reason : $"{Device} on {Port}: {Reason}";

    /// <summary>The message without the device and the port.</summary>
    internal string Reason => base.Message;

    /// <summary>True when the line, not the device, failed: the device may well be carrying on.</summary>
    internal bool IsLineFault =>
        Error is FluidError.NoReply or FluidError.BadReply or FluidError.OutcomeUnknown or FluidError.ConnectionLost;

    /// <summary>Names the device, unless one is named already.</summary>
    internal FluidException At(string device, string port)
    {
        if (Device is null)
        {
            (Device, Port) = (device, port);
        }

        return this;
    }

    /// <summary>The same failure in other words, with its id, its device and its details.</summary>
    internal FluidException Restate(string reason) =>
        new(Error, reason, this)
        {
            Device = Device,
            Port = Port,
            DeviceCode = DeviceCode,
            Received = Received,
        };
}
