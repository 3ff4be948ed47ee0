using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>What the search of one port met besides devices, and the words for it.</summary>
internal sealed class SearchNotes
{
    /// <summary>Garbled replies at more addresses than this are put down to the line.</summary>
    private const int MostCollisions = 4;

    private readonly Dictionary<LineSettings, FluidException> _skipped = [];
    private readonly List<(Probe Probe, FluidException Failure)> _oddities = [];
    private readonly List<string> _warnings = [];

    public IReadOnlyDictionary<LineSettings, FluidException> SkippedLines => _skipped;

    public void Skipped(LineSettings line, FluidException reason) => _skipped[line] = reason;

    public void Warn(string text) => _warnings.Add(text);

    /// <summary>Keeps a reply that was garbled, or that came from another kind of device.</summary>
    public void Odd(Probe probe, FluidException failure) => _oddities.Add((probe, failure));

    public void Doubled(Probe probe) =>
        Warn(
            $"The {probe.Unit} answers with bytes to spare, "
                + $"which suggests two units on one address, or noise. {Separate(probe)}"
        );

    /// <param name="hits">The guesses that were right.</param>
    public IReadOnlyList<string> Warnings(IReadOnlyList<Probe> hits)
    {
        // A device that was found explains what other families' probes, and those at other settings, got back.
        var oddities = _oddities
            .Where(odd =>
                hits.Count == 0 || hits.Any(hit => (hit.Family, hit.Line) == (odd.Probe.Family, odd.Probe.Line))
            )
            .Where(odd => !hits.Any(hit => (hit.Family, hit.Address) == (odd.Probe.Family, odd.Probe.Address)))
            .GroupBy(odd => (odd.Probe.Family, odd.Probe.Address), (_, same) => same.First())
            .ToLookup(odd => odd.Failure.Error == FluidError.BadReply);
        var strangers = oddities[false]
            .GroupBy(odd => odd.Probe.Address, (_, same) => same.First())
            .Select(odd =>
                $"Something answers at {odd.Probe.Line}, but not as the {odd.Probe.Unit} would. {odd.Failure.Reason}"
            );
        var garbled = oddities[true].ToArray();
        var isNoise = garbled.Length > MostCollisions || garbled.Any(odd => odd.Probe.Address is null);
        return
        [
            .. _warnings,
            .. strangers,
            .. isNoise ? [Noise(garbled[0])] : garbled.Select(Collision),
            .. hits.Count == 0 ? _skipped.Select(skip => $"{skip.Key} was skipped. {skip.Value.Reason}") : [],
        ];
    }

    private static string Noise((Probe Probe, FluidException Failure) odd) =>
        $"Bytes arrive that are no valid reply ({Bytes(odd.Failure)} at {odd.Probe.Line}). "
        + "Another kind of device may be on this port, or the line is noisy or its wires are crossed.";

    private static string Collision((Probe Probe, FluidException Failure) odd) =>
        $"Replies for the {odd.Probe.Unit} are garbled ({Bytes(odd.Failure)} at {odd.Probe.Line}), "
        + $"which suggests two units on one address. {Separate(odd.Probe)}";

    private static string Separate(Probe probe) =>
        probe.Address is not null && probe.Address == probe.Family.GeneralCall
            ? "Every unit answers the general call: "
                + "give their own addresses with -Address, or connect them one at a time."
            : "Connect them one at a time, and give each an address of its own.";

    private static string Bytes(FluidException failure) =>
        failure.Received is { } bytes
            ? ByteString.Hex(bytes.Take(12)) + (bytes.Count > 12 ? " ..." : "")
            : "unreadable";
}
