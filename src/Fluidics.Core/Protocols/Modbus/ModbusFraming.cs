namespace Fluidics.Modbus;

/// <summary>
/// How a Modbus message travels. Its body, which is the unit, the function and the data, is the same in every framing.
/// </summary>
internal abstract class ModbusFraming
{
    /// <summary>The bytes that a frame has beyond its body.</summary>
    public abstract int Overhead { get; }

    /// <summary>The frame for one sending of a request.</summary>
    public abstract byte[] Wrap(byte[] body);

    /// <summary>What stands before a body of this length in the reply to a frame.</summary>
    public abstract byte[] ReplyHeader(byte[] request, int bodyLength);

    /// <summary>Whether these bytes are one whole frame.</summary>
    public abstract bool IsIntact(byte[] bytes, int offset, int length);

    /// <summary>The body of a frame that is intact.</summary>
    public abstract byte[] Unwrap(byte[] frame);
}
