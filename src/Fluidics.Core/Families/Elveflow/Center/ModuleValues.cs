using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>Checks the serial numbers and the real numbers that go to modules, and writes them for the wire.</summary>
internal static class ModuleValues
{
    /// <summary>Stands for "no second device" in an IF step.</summary>
    public const string NoSerial = "000000";

    /// <summary>The widest number that the device's own replies can show.</summary>
    public const double Largest = 99999.99;

    private const double FullVacuum = -1013.25;

    public static bool IsSerial(string text) => text.Length == 6 && text.All(c => c < 0x80 && char.IsLetterOrDigit(c));

    public static string Serial(string text, string what) =>
        text.Trim() is var trimmed && IsSerial(trimmed) && trimmed != NoSerial
            ? trimmed.ToUpperInvariant()
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} is not a module's serial number. Give six letters or digits, "
                    + "such as 48V200, in quotes if they look like a number; Get-ControlCenterModule lists them."
            );

    public static double Pressure(double millibar, string what) => Hundredths(millibar, FullVacuum, what);

    /// <summary>The device keeps two decimals. Only the error of binary arithmetic is rounded away.</summary>
    public static double Hundredths(double value, double min, string what)
    {
        if (!(value >= min && value <= Largest))
        {
            throw Require.Invalid(
                $"{what} {Numbers.Format(value, "G")} is out of range. "
                    + $"Give {Numbers.Format(min)} to {Numbers.Format(Largest)}."
            );
        }

        // Adding zero turns a negative zero into a plain one.
        var rounded = Math.Round(value, 2) + 0.0;
        return Math.Abs(value - rounded) < 1e-9
            ? rounded
            : throw Require.Invalid(
                $"{what} {Numbers.Format(value)} is finer than the device counts. Give at most two decimals."
            );
    }

    /// <summary>Reads a number as the device writes it; null for anything else.</summary>
    public static double? Read(string text) =>
        Regex.IsMatch(text, @"\A *[-+]?[0-9]{1,12}(\.[0-9]{1,9})?\z") ? Numbers.ParseReal(text, "The value") : null;
}
