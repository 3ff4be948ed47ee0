using System.Collections;

namespace Fluidics.Commands;

/// <summary>
/// PowerShell reads 1.5s as the Int16 2, and 1.5uL as the UInt64 2. It keeps the typed text of an argument, but not
/// of a variable, a list or a table.
/// </summary>
internal static class LostUnits
{
    /// <summary>Whether PowerShell has taken a unit for the kind of this number, or of a number in this list.</summary>
    public static bool IsSuspect(object? value) =>
        TypedText.Items(value).Any(item => TypedText.Unwrap(item) is short or ulong);

    /// <summary>Whether a script may have spelled out this item. The numbers of other objects are real ones.</summary>
    public static bool IsLiteral(PSObject? item) => item?.BaseObject is IConvertible or IDictionary or PSCustomObject;

    /// <summary>The value as it was typed. One whose unit is gone is refused.</summary>
    public static string Read(object? value, string what)
    {
        var text = TypedText.AsTyped(value);
        var isLost = TypedText.Items(value).Any(item => IsSuspect(item) && !TypedText.AsTyped(item).Any(char.IsLetter));
        return isLost
            ? throw Require.Invalid(
                $"{what} arrived as the number {text}: in a variable, a list or a table, PowerShell takes s and uL "
                    + "for kinds of number, and rounds. Put it in quotes there, as in '1.5s' or '1.5uL'."
            )
            : text;
    }
}
