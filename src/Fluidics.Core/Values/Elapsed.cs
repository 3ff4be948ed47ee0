namespace Fluidics;

/// <summary>Times of a run, rounded for people to read.</summary>
internal static class Elapsed
{
    /// <summary>Such as 4.2 ms, 1.5 s, 2 min 5 s or 26 h 10 min.</summary>
    public static string Brief(TimeSpan time)
    {
        var seconds = (long)Math.Round(time.TotalSeconds);
        static string Pair(long large, string unit, long small, string smallUnit) =>
            small == 0 ? $"{large} {unit}" : $"{large} {unit} {small} {smallUnit}";
        return time == TimeSpan.Zero ? "0 s"
            : time.TotalMilliseconds < 999.5
                ? Numbers.Format(time.TotalMilliseconds, time.TotalMilliseconds < 10 ? "0.#" : "0") + " ms"
            : seconds < 60 ? Numbers.Format(time.TotalSeconds, "0.#") + " s"
            : seconds < 3600 ? Pair(seconds / 60, "min", seconds % 60, "s")
            : Pair((seconds + 30) / 3600, "h", (seconds + 30) / 60 % 60, "min");
    }

    /// <summary>Such as 0:02:05.250. The hours go on past 24.</summary>
    public static string Exact(TimeSpan time) =>
        FormattableString.Invariant(
            $"{(long)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}.{time.Milliseconds:000}"
        );

    /// <summary>Such as 40 s, 12 min or 22 h 31 min: for a time that counts down.</summary>
    public static string Rough(TimeSpan time) =>
        Brief(
            time.TotalMinutes >= 1
                ? TimeSpan.FromMinutes(Math.Round(time.TotalMinutes))
                : TimeSpan.FromSeconds(Math.Ceiling(time.TotalSeconds))
        );
}
