namespace Fluidics.Elveflow;

/// <summary>How long a program runs, over every way that its IF steps can turn out.</summary>
public sealed class SequencerRunTime
{
    internal SequencerRunTime(int stepCount, double shortestMilliseconds, double longestMilliseconds, bool isExact) =>
        (StepCount, Shortest, Longest, IsExact) = (
            stepCount,
            Time(shortestMilliseconds),
            Time(longestMilliseconds),
            isExact
        );

    public int StepCount { get; }

    /// <summary>Null when the program can never end.</summary>
    public TimeSpan? Shortest { get; }

    /// <summary>Null when the program can go on for ever.</summary>
    public TimeSpan? Longest { get; }

    /// <summary>
    /// False when there were too many ways to try them all. Every run then still lies between the two times.
    /// </summary>
    public bool IsExact { get; }

    private static TimeSpan? Time(double milliseconds) =>
        milliseconds < TimeSpan.MaxValue.TotalMilliseconds - 1
            ? TimeSpan.FromTicks((long)milliseconds * TimeSpan.TicksPerMillisecond)
            : null;
}
