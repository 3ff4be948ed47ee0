using Fluidics.Lines;

namespace Fluidics.Xavitech;

/// <summary>
/// The firmware query. "Read firmware" gives its reply one byte and "Response from pump" three: both are taken.
/// </summary>
internal sealed class FirmwareRequest(PumpFrame frame) : PumpRequest(frame)
{
    public override Effect Effect => Effect.Query;

    protected override bool LooksWhole(IList<byte> bytes) =>
        bytes.Count == 3 && !IsGlitch(bytes[0]) && Alignments(bytes, 2).Any();

    protected override Scan Judge(byte[] burst)
    {
        if (Alignments(burst, 2).Any())
        {
            return Single(Alignments(burst, 2), 3, burst);
        }

        // Among other bytes, a lone one is the reply only if it is the known code or all the rest are glitches.
        var places = Enumerable.Range(0, burst.Length);
        var known = places.Where(at => burst[at] == PumpMap.KnownFirmware).ToArray();
        var lone =
            burst.Length == 1 ? [0]
            : known.Length > 0 ? known
            : [.. places.Where(at => !IsGlitch(burst[at]))];
        return Single(lone.Length == 1 ? lone : [], 1, burst);
    }

    // One byte has no sum, so only the known code is believed at once.
    protected override bool IsDoubtful(byte[] burst, Scan verdict) =>
        base.IsDoubtful(burst, verdict) || burst is [not PumpMap.KnownFirmware];

    protected override byte[] DataOf(byte[] reply) => [reply[0]];
}
