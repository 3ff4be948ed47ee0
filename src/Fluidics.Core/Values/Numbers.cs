using System.Globalization;

namespace Fluidics;

/// <summary>
/// Reads and writes numbers the same way in every culture. Nothing is rounded, and a comma is never skipped.
/// </summary>
internal static class Numbers
{
    public static int ParseInteger(string text, string what)
    {
        var trimmed = text.Trim();
        if (
            trimmed.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            && int.TryParse(
                trimmed.Substring(2),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var hex
            )
            && hex >= 0
        )
        {
            return hex;
        }

        return int.TryParse(trimmed, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} is not a whole number that fits. Give digits only, such as 4."
            );
    }

    /// <summary>
    /// Also reads 2.0, as programs save a whole number. Three zeros could be thousands, and are refused.
    /// </summary>
    public static int ParseSavedInteger(string text, string what)
    {
        var trimmed = text.Trim();
        var hasZeros = trimmed is [_, .., '.', '0'] or [_, .., '.', '0', '0'];
        return ParseInteger(hasZeros ? trimmed.Substring(0, trimmed.LastIndexOf('.')) : text, what);
    }

    public static double ParseReal(string text, string what) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && !double.IsNaN(value)
        && !double.IsInfinity(value)
            ? value
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} is not a number. "
                    + "Write it with a decimal point and no separators, such as 1.5."
            );

    /// <summary>Reads digits alone, as devices send them.</summary>
    public static bool TryParseDigits(string text, out int value) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    public static string Format(long value, string? format = null) =>
        value.ToString(format, CultureInfo.InvariantCulture);

    public static string Format(double value, string format = "0.#########") =>
        value.ToString(format, CultureInfo.InvariantCulture);
}
