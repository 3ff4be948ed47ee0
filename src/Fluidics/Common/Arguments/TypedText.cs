using System.Collections;
using System.Globalization;

namespace Fluidics.Commands;

/// <summary>
/// Turns what PowerShell hands over into text that means the same in every culture, with nothing rounded or dropped.
/// </summary>
internal static class TypedText
{
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    /// <summary>The items of a list, or the one value.</summary>
    public static object?[] Items(object? value) =>
        Unwrap(value) is IEnumerable list and not (string or IDictionary) ? [.. list.Cast<object?>()] : [value];

    /// <summary>A list becomes its items with commas between, which no single number reads as.</summary>
    public static string Of(object? value) =>
        Unwrap(value) switch
        {
            null => "",
            string text => text,
            TimeSpan span => Durations.Format(span),
            double or float => Real(Convert.ToDouble(Unwrap(value), CultureInfo.InvariantCulture)),
            IEnumerable and not IDictionary => string.Join(",", Items(value).Select(Of)),

            // An unquoted 1.5s arrives as the Int16 2, with what was typed kept on its wrapper.
            IConvertible
            and not (decimal or Enum)
                when Token(value) is { } token
                    && (token.Contains('.') || token.EndsWith("s", StringComparison.OrdinalIgnoreCase)) => token,

            // Hex with no 0x can arrive as another number: 1D is the decimal 1.
            decimal when Token(value) is { } token && token.All(Uri.IsHexDigit) && !token.All(char.IsDigit) => token,
            IFormattable other => other.ToString(null, CultureInfo.InvariantCulture),
            var other => other.ToString(),
        };

    /// <summary>
    /// As <see cref="Of"/>, but a literal keeps its spelling: 00 stays 00, and the serial number 48E200 is not a power
    /// of ten.
    /// </summary>
    public static string AsSpelled(object? value) =>
        Token(value) is { } token
        && (
            token.All(c => char.IsDigit(c) || c is '.' or '-') || (token.Length == 6 && token.All(char.IsLetterOrDigit))
        )
            ? token
            : Of(value);

    /// <summary>As <see cref="Of"/>, but every literal keeps its spelling, such as 500uL, 1.5s, 1L or 007.</summary>
    public static string AsTyped(object? value) =>
        Unwrap(value) is IEnumerable and not (string or IDictionary)
            ? string.Join(",", Items(value).Select(AsTyped))
            : Token(value) ?? Of(value);

    /// <summary>The names of a row's properties or keys, without the spaces around them.</summary>
    public static string[] Columns(PSObject row) =>
        [
            .. (
                row.BaseObject is IDictionary table
                    ? table.Keys.Cast<object>().Select(key => key.ToString())
                    : row.Properties.Select(property => property.Name)
            ).Select(name => name.Trim()),
        ];

    /// <summary>A property or a key, whatever its letter case and the spaces around it.</summary>
    public static object? Cell(PSObject? row, string name)
    {
        bool IsIt(object key) => name.Equals(key.ToString().Trim(), StringComparison.OrdinalIgnoreCase);
        return row?.BaseObject is IDictionary table
            ? table.Keys.Cast<object>().Where(IsIt).Select(key => table[key]).FirstOrDefault()
            : (row?.Properties[name] ?? row?.Properties.FirstOrDefault(property => IsIt(property.Name)))?.Value;
    }

    // A wrapper with no typed text prints its number in the current culture, which must not be taken for it.
    private static string? Token(object? value) =>
        value is PSObject { BaseObject: IConvertible and not string } wrapped
        && wrapped.ToString() is var text
        && text != wrapped.BaseObject.ToString()
            ? text
            : null;

    // NaN and numbers that no fixed point can hold get brackets, which every reader refuses.
    private static string Real(double value) =>
        Math.Abs(value) is 0 or (>= 1e-20 and < 1e20)
            ? ((decimal)value).ToString("0.############################", CultureInfo.InvariantCulture)
            : $"({value.ToString("R", CultureInfo.InvariantCulture)})";
}
