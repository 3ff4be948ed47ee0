namespace Fluidics.Elveflow;

/// <summary>The reply to a raw command, with its values as the device wrote them.</summary>
public sealed class ElveflowResult
{
    internal ElveflowResult(string device, string? serialNumber, ElveflowReply reply) =>
        (Device, SerialNumber, Command, Values) = (
            device,
            serialNumber,
            reply.Command,
            new ValueList<string>(reply.Values)
        );

    public string Device { get; }

    /// <summary>The module that the command was routed to.</summary>
    public string? SerialNumber { get; }

    public string Command { get; }

    public ValueList<string> Values { get; }
}
