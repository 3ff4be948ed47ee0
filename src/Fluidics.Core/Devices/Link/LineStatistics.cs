using Fluidics.Lines;

namespace Fluidics;

/// <summary>How one connection's exchanges have gone since it was made. Counted while the unit is held.</summary>
internal sealed class LineStatistics
{
    public long Requests { get; private set; }

    public long Resends { get; private set; }

    public long Silences { get; private set; }

    public long Garbled { get; private set; }

    public long Answers => Requests - Silences - Garbled;

    public long Reopenings { get; private set; }

    public void Count(Attempt attempt, int number)
    {
        Requests++;
        Resends += number > 0 ? 1 : 0;
        Silences += attempt is { Reply: null, Heard: [] } ? 1 : 0;
        Garbled += attempt is { Reply: null, Heard: not [] } ? 1 : 0;
    }

    public void Reopened() => Reopenings++;
}
