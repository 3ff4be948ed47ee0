using Fluidics.Lines;

namespace Fluidics.Xavitech;

/// <summary>A reply as it came, and the data in it.</summary>
/// <param name="IsDoubtful">True when noise could have made it, so that it counts only if it comes twice.</param>
internal sealed record PumpReply(byte[] Frame, byte[] Data, bool IsDoubtful);

/// <summary>
/// One exchange with a pump. Replies have no start mark and no end mark, so a burst of bytes is judged as a
/// whole once the line is quiet.
/// </summary>
internal abstract class PumpRequest(PumpFrame frame) : Request<PumpReply>
{
    /// <summary>
    /// The quiet after a burst that looks like one whole reply. It outlasts the 16 ms for which a USB adapter holds
    /// bytes back.
    /// </summary>
    public static readonly TimeSpan ShortQuiet = TimeSpan.FromMilliseconds(20);

    /// <summary>
    /// The quiet after any other burst. A longer gap ends a reply, so that sparse noise never adds up to one.
    /// </summary>
    protected static readonly TimeSpan LongQuiet = TimeSpan.FromMilliseconds(80);

    private bool _isDoubtful;

    protected PumpFrame Frame => frame;

    /// <summary>
    /// The exchange for a frame that a user made. What a write does is not known, so it is never resent.
    /// </summary>
    public static PumpRequest For(PumpFrame frame) =>
        frame switch
        {
            { Area: PumpArea.Reset } => new ResetRequest(frame),
            { Area: PumpArea.Firmware } => new FirmwareRequest(frame),
            { IsWrite: true } => new WriteRequest(frame, Effect.Action),
            _ => new ReadRequest(frame),
        };

    public sealed override byte[] Encode(int attempt)
    {
        _isDoubtful = false;
        return frame.Bytes;
    }

    public sealed override Scan Scan(ArraySegment<byte> bytes, bool isQuiet)
    {
        if (!isQuiet)
        {
            return Lines.Scan.AwaitQuiet(LooksWhole(bytes) ? ShortQuiet : LongQuiet);
        }

        // An echo that the bus did not expect holds valid replies: it begins 00 00 00.
        byte[] burst = [.. bytes];
        var scan = HoldsEcho(burst) ? Lines.Scan.Reject : Judge(burst);
        _isDoubtful |= IsDoubtful(burst, scan);
        return scan;
    }

    public sealed override PumpReply Decode(byte[] reply) => new(reply, DataOf(reply), _isDoubtful);

    /// <summary>What a line shows when a driver turns on or off.</summary>
    protected static bool IsGlitch(byte value) => value is 0x00 or 0xFF;

    /// <summary>Every place in the burst where <paramref name="count"/> bytes are followed by their sum.</summary>
    protected static IEnumerable<int> Alignments(IList<byte> burst, int count)
    {
        var sum = 0;
        for (var end = 0; end < burst.Count; end++)
        {
            if (end >= count)
            {
                if ((byte)sum == burst[end])
                {
                    yield return end - count;
                }

                sum -= burst[end - count];
            }

            sum += burst[end];
        }
    }

    /// <summary>The verdict on a burst in which a reply of this length could start at each of these places.</summary>
    protected static Scan Single(IEnumerable<int> starts, int length, byte[] burst) =>
        starts.Take(2).ToArray() switch
        {
            [] => Lines.Scan.Skip(burst.Length),
            [0] => Lines.Scan.Reply(length),
            [var start] => Lines.Scan.Skip(start),
            _ => Lines.Scan.Reject,
        };

    /// <summary>Whether the bytes are one valid reply that is unlikely to be noise and the start of another.</summary>
    protected abstract bool LooksWhole(IList<byte> bytes);

    protected abstract Scan Judge(byte[] burst);

    protected abstract byte[] DataOf(byte[] reply);

    protected virtual bool IsDoubtful(byte[] burst, Scan verdict) => verdict != Lines.Scan.Reply(burst.Length);

    private bool HoldsEcho(byte[] burst) =>
        burst.Length >= frame.Bytes.Length
        && Enumerable
            .Range(0, burst.Length - frame.Bytes.Length + 1)
            .Any(at => new ArraySegment<byte>(burst, at, frame.Bytes.Length).SequenceEqual(frame.Bytes));
}
