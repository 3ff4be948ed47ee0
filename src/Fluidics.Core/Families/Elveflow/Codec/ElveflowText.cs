using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// Checks a user's text before it goes into a frame, so that it can never become another field or a second command.
/// </summary>
internal static class ElveflowText
{
    public const int LongestArgument = 32;
    public const int MostArguments = 16;

    /// <summary>Writes that set an absolute value, and so may be sent again.</summary>
    private static readonly string[] Settings = ["VALVE", "VALVS", "STOP_", "PRESS", "SCHAN", "STARS", "NAMES"];

    public static string Command(string text) =>
        text.Trim().ToUpperInvariant() is { Length: 4 or 5 } name
        && name.All(c => c == '_' || IsAlphanumeric(c))
        && (name.Length == 5 || name == "DEVS")
            ? name
            : throw Require.Invalid(
                $"Command {Require.Quote(text)} is not an Elveflow command. Give its five characters alone, "
                    + "such as VALVE or _IDN_; the mark and the values are added for you."
            );

    public static string SerialNumber(string text) =>
        text.Trim().ToUpperInvariant() is { Length: 6 } serial && serial.All(IsAlphanumeric)
            ? serial
            : throw Require.Invalid(
                $"SerialNumber {Require.Quote(text)} is not an Elveflow serial number. "
                    + "Give its six letters and digits, such as 48V200; Get-ControlCenterModule lists them."
            );

    public static string Argument(string text, string what = "Argument") =>
        text.Length is > 0 and <= LongestArgument && text.All(c => IsAlphanumeric(c) || c is '_' or '.' or '-' or '+')
            ? text
            : throw Require.Invalid(
                $"{what} {Require.Quote(text)} cannot be sent. Give 1 to {LongestArgument} letters, "
                    + "digits or _ . - + for each value, and write numbers with a decimal point."
            );

    /// <summary>A request wholly in the user's words.</summary>
    public static ElveflowRequest Request(string command, bool isWrite, IReadOnlyCollection<string> arguments)
    {
        var name = Command(command);
        Require.Range(
            arguments.Count,
            0,
            name == ElveflowRequest.ResetCommand ? 0 : MostArguments,
            "The number of arguments"
        );
        string[] values = [.. arguments.Select(argument => Argument(argument))];
        return name == ElveflowRequest.ResetCommand ? ElveflowRequest.Reset()
            : isWrite ? ElveflowRequest.Write(Settings.Contains(name) ? Effect.Setting : Effect.Action, name, values)
            : ElveflowRequest.Read(MayChangeWhenRead(name) ? Effect.Action : Effect.Query, name, values);
    }

    // EEPRS? loads the saved program. The others have no read form, so what the firmware does with one is not known.
    private static bool MayChangeWhenRead(string name) => name is "EEPRS" or "SREST" or ['S', '_', 'A', '_', _];

    private static bool IsAlphanumeric(char c) =>
        c is (>= '0' and <= '9') or (>= 'A' and <= 'Z') or (>= 'a' and <= 'z');
}
