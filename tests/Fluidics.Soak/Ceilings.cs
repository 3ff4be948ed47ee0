namespace Fluidics.Soak;

/// <summary>
/// How many of a station's results may be excused, for each 100,000 operations. Each is about a quarter above what the
/// long run counts, so that a driver which has become less robust fails the soak.
/// </summary>
internal sealed record Ceilings(int Errors, int Flips = 0, int PowerCuts = 0, int LostResets = 0, int LateCuts = 0)
{
    /// <summary>The room for chance, in standard deviations. It matters only in a short run.</summary>
    private const int Deviations = 4;

    /// <summary>A sentence for each kind of result that is over its ceiling.</summary>
    public IEnumerable<string> Excesses(Tally tally)
    {
        (Verdict, int)[] rates =
        [
            (Verdict.ClearError, Errors),
            (Verdict.UnseenFlip, Flips),
            (Verdict.UnseenPowerCut, PowerCuts),
            (Verdict.UnseenLostReset, LostResets),
            (Verdict.UnseenLateCut, LateCuts),
        ];
        foreach (var (verdict, rate) in rates)
        {
            var share = rate * tally.Operations / 100_000.0;
            var ceiling = (long)Math.Ceiling(share + (Deviations * Math.Sqrt(share)));
            if (tally[verdict] > ceiling)
            {
                yield return $"{tally[verdict]:N0} {verdict}, over the ceiling of {ceiling:N0}";
            }
        }
    }
}
