using System.Text.RegularExpressions;

namespace Fluidics.Elveflow;

/// <summary>Checks the single values of a step.</summary>
internal static class StepValues
{
    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    public static string Label(string text, string what) =>
        text.Trim() is var label && Regex.IsMatch(label, @"\A[\p{L}_][\p{L}\p{M}\p{Nd}_ .-]{0,63}\z")
            ? label
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} cannot be a label. "
                    + "Start with a letter, and go on with up to 63 letters, digits, spaces, '_', '-' or '.'."
            );

    /// <summary>A label or a step number. Whether it exists is a matter for the whole program.</summary>
    public static string Target(string text, string what) =>
        text.Trim() is [>= '0' and <= '9' or '-', ..]
            ? Numbers.Format(Require.Range(Numbers.ParseInteger(text, what), 0, int.MaxValue, what))
            : Label(text, what);

    public static TimeSpan Time(TimeSpan time, string what)
    {
        Require.Whole(Require.Range(time, TimeSpan.Zero, TimeSpan.FromDays(24), what), Millisecond, what);
        return time;
    }

    public static long Milliseconds(TimeSpan? time) => time!.Value.Ticks / TimeSpan.TicksPerMillisecond;

    public static int Index(int index, string what) => Require.Range(index, 0, 99, what);

    public static string Command(string text) =>
        text.Trim() is var name && Regex.IsMatch(name, @"\A[A-Za-z0-9_]{5}\z")
            ? name.ToUpperInvariant()
            : throw Require.Invalid(
                $"Command {Require.Quote(text)} is not a command name. "
                    + "Give its five characters, such as PRESS, and the values as Argument."
            );

    /// <summary>
    /// The arguments as they go on the wire. Those of commands that the manuals describe are checked for their meaning
    /// too.
    /// </summary>
    public static string[] Arguments(string command, string[] given)
    {
        Require.Range(given.Length, 0, SequencerLimits.Arguments, "The number of arguments");
        var values = Array.ConvertAll(given, text => ElveflowText.Argument(text.Trim()));
        switch (command, values)
        {
            case ("PRESS", [var millibar]):
                var checkedValue = ModuleValues.Pressure(Numbers.ParseReal(millibar, "Pressure"), "Pressure");
                return
                [
                    Regex.IsMatch(millibar, @"\A-?[0-9]{1,5}(\.[0-9]{1,2})?\z")
                        ? millibar
                        : Numbers.Format(checkedValue, "0.00"),
                ];
            case ("PRESS", _):
                throw Require.Invalid(
                    "A PRESS step takes one Argument, the pressure in millibars, such as 12.5. "
                        + "Unlike the direct command, it has no index."
                );
            case ("VALVS", [var register]):
                return
                [
                    Numbers.Format(
                        Require.Range(Numbers.ParseInteger(register, "Register"), 0, ushort.MaxValue, "Register")
                    ),
                ];
            case ("VALVS", _):
                throw Require.Invalid("A VALVS step takes one Argument, the valve register.");
            case ("VALVE", [var channel, var state]):
                var valve = Numbers.ParseInteger(channel, "Valve");
                return
                [
                    // A 0 is left to ModuleChecks, which knows how many valves the module has.
                    Numbers.Format(valve == 0 ? valve : Require.Range(valve, 1, ValveHub.ValveCount, "Valve")),
                    Numbers.Format(
                        Require.Range(Numbers.ParseInteger(state, "The valve's state"), 0, 1, "The valve's state")
                    ),
                ];
            case ("VALVE", _):
                throw Require.Invalid(
                    "A VALVE step takes two values as Argument: the valve, then 1 for on or 0 for off."
                );
            default:
                return values;
        }
    }
}
