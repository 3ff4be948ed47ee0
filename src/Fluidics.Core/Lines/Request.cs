namespace Fluidics.Lines;

/// <summary>What a request does to the device, which decides whether it may be sent again.</summary>
internal enum Effect
{
    /// <summary>Changes nothing. Resent freely, and allowed on a read-only connection.</summary>
    Query,

    /// <summary>Sets an absolute value, so twice is the same as once. Resent freely.</summary>
    Setting,

    /// <summary>Would run twice if sent twice. Never resent blindly.</summary>
    Action,
}

/// <summary>A frame to send, and the knowledge of what answers it. It does no I/O.</summary>
internal abstract class Request
{
    public abstract Effect Effect { get; }

    /// <summary>False for broadcasts and resets, which are done once sent.</summary>
    public virtual bool ExpectsReply => true;

    /// <summary>
    /// What this request takes beyond the connection's reply timeout, such as the wire time of a long reply.
    /// </summary>
    public virtual TimeSpan ExtraTime => TimeSpan.Zero;

    /// <summary>
    /// The bytes to send. Called once for each attempt, counted from 0, when the line is ready for them.
    /// </summary>
    public abstract byte[] Encode(int attempt);

    /// <summary>
    /// Says what the bytes at the start of <paramref name="bytes"/> are. There is at least one. It must not
    /// throw, and must accept only a reply that <see cref="Request{TReply}.Decode"/> can read.
    /// </summary>
    /// <param name="isQuiet">
    /// True when no more bytes are coming: the time is up, or the quiet that it asked for has passed.
    /// </param>
    public abstract Scan Scan(ArraySegment<byte> bytes, bool isQuiet);

    /// <summary>
    /// Whether the frame that was accepted only says that the device did not answer, as a gateway's may. The attempt
    /// then counts as unanswered. Called once for each attempt that got a frame.
    /// </summary>
    public virtual bool ReportsSilence(byte[] frame) => false;
}

internal abstract class Request<TReply> : Request
{
    /// <summary>
    /// Reads the frame that <see cref="Request.Scan"/> accepted. A refusal may be thrown from here; it is not retried.
    /// </summary>
    public abstract TReply Decode(byte[] frame);
}
