using System.Globalization;
using System.Text.RegularExpressions;

namespace Fluidics;

/// <summary>Reads and writes durations: <c>00:01:30</c>, or numbers with units, such as <c>1h30min</c>.</summary>
internal static class Durations
{
    private static readonly Dictionary<string, long> Units = new (long Ticks, string Names)[]
    {
        (TimeSpan.TicksPerMillisecond, "ms msec msecs millisecond milliseconds"),
        (TimeSpan.TicksPerSecond, "s sec secs second seconds"),
        (TimeSpan.TicksPerMinute, "min mins minute minutes"),
        (TimeSpan.TicksPerHour, "h hr hrs hour hours"),
        (TimeSpan.TicksPerDay, "day days"),
    }
        .SelectMany(unit => unit.Names.Split(' ').Select(name => (Name: name, unit.Ticks)))
        .ToDictionary(unit => unit.Name, unit => unit.Ticks, StringComparer.OrdinalIgnoreCase);

    /// <summary>Ten years: far above real use, and far below where sums of durations overflow.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromDays(3650);

    public static TimeSpan Parse(string text, string what)
    {
        var trimmed = text.Trim();
        var ticks = WithUnits(trimmed)
            ?? AsClock(trimmed)
            ?? throw Require.Invalid(
                $"{what} {Require.Quote(text)} {Diagnose(trimmed)}. Write it like 500ms, 1.5s, 2min, 1h or 00:01:30."
            );
        return ticks <= Longest.Ticks
            ? TimeSpan.FromTicks((long)ticks)
            : throw Require.Invalid($"{what} {Require.Quote(text)} is too long. Give at most {Format(Longest)}.");
    }

    public static bool IsDuration(string text) => (WithUnits(text) ?? AsClock(text)) is not null;

    public static bool IsUnit(string word) => Units.ContainsKey(word);

    /// <summary>Text that <see cref="Parse"/> reads back as the same value.</summary>
    public static string Format(TimeSpan value)
    {
        var ticks = value.Ticks;
        var (name, unit) =
            ticks == 0 ? ("s", TimeSpan.TicksPerSecond)
            : ticks % TimeSpan.TicksPerHour == 0 ? ("h", TimeSpan.TicksPerHour)
            : ticks % TimeSpan.TicksPerMinute == 0 ? ("min", TimeSpan.TicksPerMinute)
            : ticks >= TimeSpan.TicksPerSecond ? ("s", TimeSpan.TicksPerSecond)
            : ("ms", TimeSpan.TicksPerMillisecond);
        return ((decimal)ticks / unit).ToString("0.#######", CultureInfo.InvariantCulture) + name;
    }

    /// <summary>Exact on every runtime: .NET Framework rounds <c>TimeSpan.FromSeconds</c> to milliseconds.</summary>
    public static TimeSpan Seconds(double seconds) =>
        TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    public static TimeSpan Times(this TimeSpan value, double factor) =>
        TimeSpan.FromTicks((long)Math.Ceiling(value.Ticks * factor));

    public static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    // One part or several, each with a smaller unit than the one before it.
    private static decimal? WithUnits(string text)
    {
        decimal? total = null;
        var (next, unitBefore) = (0, long.MaxValue);
        while (next < text.Length)
        {
            var digits = Take(text, ref next, static c => c is (>= '0' and <= '9') or '.');
            var name = Take(text, ref next, char.IsLetter);

            // The point of "30 sec." is no decimal point.
            next += name.Length > 1 && next == text.Length - 1 && text[next] == '.' ? 1 : 0;

            // A bare m is minutes only beside another part, as in 1h30m.
            var hasOtherPart = total is not null || next < text.Length;
            if (
                !Units.TryGetValue(name is "m" or "M" && hasOtherPart ? "min" : name, out var unit)
                || unit >= unitBefore
                || !decimal.TryParse(
                    digits,
                    NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out var count
                )
            )
            {
                return null;
            }

            total = (total ?? 0) + Math.Round(Math.Min(count, 1e15m) * unit);
            unitBefore = unit;

            // As in "1 hour and 30 minutes".
            var word = next;
            if (Take(text, ref word, char.IsLetter) is "and" or "And" or "AND" && word < text.Length)
            {
                next = word;
            }
        }

        return total;
    }

    // Takes the characters that fit, and the spaces after them.
    private static string Take(string text, ref int next, Func<char, bool> fits)
    {
        var start = next;
        while (next < text.Length && fits(text[next]))
        {
            next++;
        }

        var taken = text.Substring(start, next - start);
        while (next < text.Length && char.IsWhiteSpace(text[next]))
        {
            next++;
        }

        return taken;
    }

    // TimeSpan.Parse is no use here: it reads 36:00:00 as 36 days.
    private static decimal? AsClock(string text)
    {
        if (!text.Contains(':'))
        {
            return null;
        }

        var match = Regex.Match(
            text,
            @"\A(?:([0-9]{1,6})\.)?([0-9]{1,6}):([0-5][0-9]):([0-5][0-9](?:\.[0-9]{1,7})?)\z"
        );
        decimal Part(int group) =>
            match.Groups[group].Success ? decimal.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture) : 0;
        return match.Success
            ? ((((((Part(1) * 24) + Part(2)) * 60) + Part(3)) * 60) + Part(4)) * TimeSpan.TicksPerSecond
            : null;
    }

    private static string Diagnose(string text) =>
        text.StartsWith("-", StringComparison.Ordinal) ? "is negative"
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? "has no unit"
        : text.Count(c => c == ':') == 1 ? "could be minutes and seconds, or hours and minutes"
        : text is [.., (>= '0' and <= '9') or ' ', 'm' or 'M'] ? "could be minutes or milliseconds"
        : text.Contains(',') ? "has a comma where a decimal point belongs"
        : "is not a duration";
}
