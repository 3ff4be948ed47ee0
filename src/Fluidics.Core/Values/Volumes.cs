using System.Globalization;
using System.Text.RegularExpressions;

namespace Fluidics;

/// <summary>Reads and writes volumes, in microliters, and flows, in microliters a minute.</summary>
internal static class Volumes
{
    private const double Largest = 1e13;

    // There are two letters for micro: the micro sign, and the Greek mu.
    private static readonly Regex Quantity = new(
        @"\A(?<number>[0-9]{1,12}(?:[.,][0-9]{1,9})?|[.,][0-9]{1,9})\s*(?<prefix>[nmu\u00B5\u03BC]?)[lL]"
            + @"(?:\s*/\s*(?<per>\p{L}+))?\z"
    );

    private static readonly Regex Grouped = new(@"\A[1-9][0-9]{0,2},[0-9]{3}\z");

    /// <summary>Whether the text has the form of a volume, whatever its number.</summary>
    public static bool IsVolume(string text) =>
        Quantity.Match(text.Trim()) is { Success: true } match && !match.Groups["per"].Success;

    public static double Parse(string text, string what) =>
        IsVolume(text)
            ? Microliters(text, what)
            : throw Require.Invalid($"{what} {Require.Quote(text)} is not a volume. Write it like 500 uL or 1.5 mL.");

    public static double ParseFlow(string text, string what) =>
        "1" + Quantity.Match(text.Trim()).Groups["per"].Value is var period && Durations.IsDuration(period)
            ? Microliters(text, what) * TimeSpan.TicksPerMinute / Durations.Parse(period, what).Ticks
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} is not a flow. Write it like 500 uL/min, 10 uL/s or 1.5 mL/h."
            );

    /// <summary>Such as 500 uL or 1.25 mL, rounded for people to read.</summary>
    public static string Format(double microliters) =>
        microliters >= 999_950 ? Rounded(microliters / 1e6) + " L"
        : microliters >= 999.95 ? Rounded(microliters / 1e3) + " mL"
        : Rounded(microliters) + " uL";

    public static string FormatFlow(double flow) => Format(flow) + "/min";

    public static bool AreSame(double a, double b) => Math.Abs(a - b) <= 1e-9 * Math.Max(a, b);

    /// <summary>How long a volume takes at a flow.</summary>
    public static TimeSpan TimeFor(double microliters, double flow) =>
        microliters / flow <= Durations.Longest.TotalMinutes
            ? Durations.Seconds(microliters * 60 / flow)
            : throw Require.Invalid(
                $"{Format(microliters)} at {FormatFlow(flow)} would take longer than {Durations.Longest.Days} days. "
                    + "Check the units."
            );

    /// <summary>How much flows in a time.</summary>
    public static double After(TimeSpan time, double flow) => flow * time.Ticks / TimeSpan.TicksPerMinute;

    private static string Rounded(double value) =>
        Numbers.Format(
            value,
            value switch
            {
                >= 100 => "0.#",
                >= 10 => "0.##",
                >= 1 => "0.###",
                _ => "0.######",
            }
        );

    private static double Microliters(string text, string what)
    {
        var parts = Quantity.Match(text.Trim()).Groups;
        var number = parts["number"].Value;
        if (Grouped.IsMatch(number))
        {
            throw Require.Invalid(
                $"{what} {Require.Quote(text)} could hold a thousands separator or a decimal comma. "
                    + $"Write {number.Replace(",", "")} or {number.Replace(',', '.')}."
            );
        }

        var size = parts["prefix"].Value switch
        {
            "" => 1e6m,
            "m" => 1e3m,
            "n" => 1e-3m,
            _ => 1m,
        };
        var value = (double)(decimal.Parse(number.Replace(',', '.'), CultureInfo.InvariantCulture) * size);
        return value is > 0 and <= Largest
            ? value
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} is out of range. Give more than 0, and at most {Format(Largest)}."
            );
    }
}
