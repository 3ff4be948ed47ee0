using Fluidics.Lines;

namespace Fluidics.Xavitech;

/// <summary>A read, answered by the data and their sum ("Response from pump").</summary>
/// <param name="isOneByteValue">
/// True where the manual says that the second byte is 0, which rules out most false alignments.
/// </param>
internal sealed class ReadRequest(PumpFrame frame, bool isOneByteValue = false) : PumpRequest(frame)
{
    public override Effect Effect => Effect.Query;

    public override TimeSpan ExtraTime => XavitechFamily.Line.WireTime(Length);

    private int Length => Frame.Count + 1;

    // FF before 01 00 01 is a valid 511 until the last byte comes.
    protected override bool LooksWhole(IList<byte> bytes) =>
        bytes.Count == Length && Starts(bytes).Any() && (!IsGlitch(bytes[0]) || (isOneByteValue && bytes[0] != 0));

    protected override Scan Judge(byte[] burst) => Single(Starts(burst), Length, burst);

    protected override byte[] DataOf(byte[] reply) => [.. reply.Take(Frame.Count)];

    private IEnumerable<int> Starts(IList<byte> bytes) =>
        Alignments(bytes, Frame.Count).Where(start => !isOneByteValue || bytes[start + 1] == 0);
}
