using System.Globalization;
using System.Text.RegularExpressions;

namespace Fluidics;

/// <summary>Reads and writes durations: <c>00:01:30</c>, or a number with ms, s, min or h.</summary>
internal static class Durations
{
    private static readonly (string Name, long Ticks)[] Units =
    [
        ("ms", TimeSpan.TicksPerMillisecond),
        ("min", TimeSpan.TicksPerMinute),
        ("s", TimeSpan.TicksPerSecond),
        ("h", TimeSpan.TicksPerHour),
    ];

    /// <summary>Ten years: far above real use, and far below where sums of durations overflow.</summary>
    public static TimeSpan Longest { get; } = TimeSpan.FromDays(3650);

    public static TimeSpan Parse(string text, string what)
    {
        var trimmed = text.Trim();
        var ticks = WithUnit(trimmed)
            ?? AsClock(trimmed)
            ?? throw Require.Invalid(
                $"{what} {Require.Quote(text)} {Diagnose(trimmed)}. Write it like 500ms, 1.5s, 2min, 1h or 00:01:30."
            );
        return ticks <= Longest.Ticks
            ? TimeSpan.FromTicks((long)ticks)
            : throw Require.Invalid($"{what} {Require.Quote(text)} is too long. Give at most {Format(Longest)}.");
    }

    /// <summary>Text that <see cref="Parse"/> reads back as the same value.</summary>
    public static string Format(TimeSpan value)
    {
        var ticks = value.Ticks;
        var (name, unit) = Units[
            ticks == 0 ? 2
            : ticks % TimeSpan.TicksPerHour == 0 ? 3
            : ticks % TimeSpan.TicksPerMinute == 0 ? 1
            : ticks >= TimeSpan.TicksPerSecond ? 2
            : 0
        ];
        return ((decimal)ticks / unit).ToString("0.#######", CultureInfo.InvariantCulture) + name;
    }

    /// <summary>Exact on every runtime: .NET Framework rounds <c>TimeSpan.FromSeconds</c> to milliseconds.</summary>
    public static TimeSpan Seconds(double seconds) =>
        TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond));

    public static TimeSpan Times(this TimeSpan value, double factor) =>
        TimeSpan.FromTicks((long)Math.Ceiling(value.Ticks * factor));

    public static TimeSpan Min(TimeSpan a, TimeSpan b) => a < b ? a : b;

    public static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    private static decimal? WithUnit(string text)
    {
        foreach (var (name, ticks) in Units)
        {
            if (text.EndsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                return decimal.TryParse(
                    text.Substring(0, text.Length - name.Length).TrimEnd(),
                    NumberStyles.AllowDecimalPoint,
                    CultureInfo.InvariantCulture,
                    out var number
                )
                    ? Math.Round(Math.Min(number, 1e15m) * ticks)
                    : null;
            }
        }

        return null;
    }

    // TimeSpan.Parse is no use here: it reads 36:00:00 as 36 days.
    private static decimal? AsClock(string text)
    {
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
        : text.Contains(',') ? "has a comma where a decimal point belongs"
        : "is not a duration";
}
