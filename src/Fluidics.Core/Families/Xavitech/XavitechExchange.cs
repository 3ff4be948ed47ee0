namespace Fluidics.Xavitech;

/// <summary>A frame that was sent to a pump, and its answer.</summary>
public sealed class XavitechExchange
{
    internal XavitechExchange(FluidDevice pump, PumpFrame request, PumpReply reply) =>
        (Device, Request, Reply, Data) = (pump.Name, new(request.Bytes), new(reply.Frame), new(reply.Data));

    public string Device { get; }

    public ByteString Request { get; }

    /// <summary>Empty for a reset.</summary>
    public ByteString Reply { get; }

    /// <summary>The bytes read, without their checksum. Empty for a write.</summary>
    public ByteString Data { get; }
}
