namespace Fluidics.Soak;

/// <summary>One station's verdicts, with the story of the first failure of each kind.</summary>
internal sealed class Tally
{
    private readonly long[] _counts = new long[Enum.GetValues<Verdict>().Length];

    public long Operations => _counts.Sum();

    public long Failures => _counts.Skip((int)Verdict.WrongValue).Sum();

    public SortedDictionary<(Verdict Verdict, string Operation), (long Count, string Story)> Findings { get; } = [];

    /// <summary>How often each kind of operation came out right.</summary>
    public SortedDictionary<string, long> Successes { get; } = new(StringComparer.Ordinal);

    public long this[Verdict verdict] => _counts[(int)verdict];

    public void Add(string operation, Verdict verdict, Func<string> story)
    {
        _counts[(int)verdict]++;
        Successes[operation] = Successes.GetValueOrDefault(operation) + (verdict == Verdict.Right ? 1 : 0);
        if (verdict >= Verdict.WrongValue)
        {
            Findings[(verdict, operation)] = Findings.TryGetValue((verdict, operation), out var first)
                ? (first.Count + 1, first.Story)
                : (1, story());
        }
    }
}
