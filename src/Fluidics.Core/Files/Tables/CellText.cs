using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>Undoes what spreadsheets and word processors do to a cell, and recognises what cannot be undone.</summary>
internal static class CellText
{
    // How month names begin in English, German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages.
    private const string Month =
        "(?:jan|jän|ene|gen|feb|fév|fev|mar|mär|mrz|mrt|apr|avr|abr|may|mai|mag|mei|maj"
        + "|jun|jui|giu|jul|lug|aug|aoû|ago|sep|set|oct|okt|ott|out|nov|dec|dez|déc|dic|des)";

    private static readonly Regex DayFirst = new(
        $@"\A(?:[0-9]{{1,2}}[-./ ]+{Month}(?:\p{{L}}{{0,2}}\.?)(?:[-./ ]+[0-9]{{2,4}})?"
            + @"|[0-9]{1,4}([./])[0-9]{1,2}\1[0-9]{1,4}|[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}"
            + "|[0-9]{1,2}-[0-9]{1,2}-[0-9]{4}|[0-9]{1,2}/[0-9]{1,2}|[0-9]{1,2}月[0-9]{1,2}日)"
            + @"(?:[ T][0-9:.]+(?: ?[AP]M)?)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private static readonly Regex MonthFirst = new(
        $@"\A{Month}\.?[- ][0-9]{{1,2}}(?:, [0-9]{{4}})?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private static readonly Regex Power = new(@"\A[0-9](?:[.,][0-9]{1,15})?[Ee][-+][01]?[0-9]\z");

    // #NAME?, #DIV/0! and #N/A in any language, and the ### of a column that is too narrow.
    private static readonly Regex FormulaError = new(@"\A#(?:\S+[?!]|\p{L}/\p{L}|NV|#{2,})\z");

    /// <summary>
    /// Drops invisible characters and the marks that keep a cell text, and makes all dashes and spaces plain.
    /// Control characters are spelled out.
    /// </summary>
    public static string Clean(string cell)
    {
        if (IsPlain(cell))
        {
            return cell;
        }

        var clean = new StringBuilder(cell.Length);
        foreach (var c in cell)
        {
            _ = c switch
            {
                '\uFEFF' or '\u00AD' or '\u2060' or (>= '\u200B' and <= '\u200F') or (>= '\u202A' and <= '\u202E') =>
                    clean,
                '\u2212' or (>= '\u2010' and <= '\u2014') => clean.Append('-'),
                '\r' or '\n' => clean.Append(c),
                _ when char.IsWhiteSpace(c) => clean.Length > 0 && clean[clean.Length - 1] == ' '
                    ? clean
                    : clean.Append(' '),
                _ => clean.Append(c),
            };
        }

        // Fixed-width exports fill a cell with zeros.
        var text = Printable.Of(clean.ToString().TrimEnd('\0').Trim());
        if (text.Any(IsWide) && Narrow(text) is var narrow && IsQuantity(narrow))
        {
            text = narrow;
        }

        return text switch
        {
            ['=', '"', .., '"'] => text.Substring(2, text.Length - 3).Trim(),
            ['\'', ..] when text.IndexOf('\'', 1) < 0 => text.Substring(1).Trim(),
            _ => text,
        };
    }

    public static bool IsDate(string cell) =>
        cell.Length is >= 3 and <= 40 && (DayFirst.IsMatch(cell) || MonthFirst.IsMatch(cell));

    /// <summary>Whether the cell holds a formula, or the error of one, such as #NAME?.</summary>
    public static bool IsFormula(string cell) =>
        cell is ['=' or '#', ..] || cell.StartsWith("Err:", StringComparison.Ordinal);

    /// <summary>Whether the cell begins with a # that a person typed, and not with a spreadsheet's error.</summary>
    public static bool IsComment(string cell) => cell is ['#', ..] && !FormulaError.IsMatch(cell);

    /// <summary>Null for a cell that says neither. Spreadsheets save TRUE and FALSE in the user's language.</summary>
    public static bool? YesOrNo(string cell) =>
        cell.ToUpperInvariant() switch
        {
            "YES" or "Y" or "TRUE" or "$TRUE" or "ON" or "1" or "1.0" or "1,0" => true,
            "NO" or "N" or "FALSE" or "$FALSE" or "OFF" or "0" or "0.0" or "0,0" => false,
            "JA" or "OUI" or "WAHR" or "VRAI" or "VERDADERO" or "VERDADEIRO" or "VERO" or "WAAR" => true,
            "NEIN" or "NON" or "NEE" or "FALSCH" or "FAUX" or "FALSO" or "ONWAAR" => false,
            _ => null,
        };

    /// <summary>A number such as 1.5E+03 in plain digits, with its decimal mark. Null for any other cell.</summary>
    public static string? WrittenOut(string cell)
    {
        if (!Power.IsMatch(cell))
        {
            return null;
        }

        // A fraction gets four decimals or more, so that they are not taken for thousands.
        var number = decimal.Parse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture);
        var digits = number.ToString(number % 1 == 0 ? "0" : "0.0000######", CultureInfo.InvariantCulture);
        return cell.Contains(',') ? digits.Replace('.', ',') : digits;
    }

    /// <summary>Turns the full-width letters, digits and signs of East Asian keyboards into ASCII.</summary>
    public static string Narrow(string text) =>
        text.Any(IsWide) ? new string([.. text.Select(c => IsWide(c) ? (char)(c - 0xFEE0) : c)]) : text;

    private static bool IsWide(char c) => c is >= '\uFF01' and <= '\uFF5E';

    // A name keeps its full-width characters, since a rig file may have them too.
    private static bool IsQuantity(string text) =>
        !text.Any(char.IsLetter) || Durations.IsDuration(text.TrimStart('+'));

    private static bool IsPlain(string cell)
    {
        foreach (var c in cell)
        {
            if (c is <= '\'' or '=' or > '~')
            {
                return false;
            }
        }

        return true;
    }
}
