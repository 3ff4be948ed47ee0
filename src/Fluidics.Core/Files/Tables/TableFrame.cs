using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>Recognises the cells of the rows that frame a table's data: units above it, and totals below.</summary>
internal static class TableFrame
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int LongestCell = 30;

    private static readonly HashSet<string> TotalWords =
    [
        .. "TOTAL TOTALS SUM SUBTOTAL GRANDTOTAL TOTALTIME SUMME GESAMT ERGEBNIS TOTAAL TOTALE SOMME SUMA".Split(' '),
    ];

    private static readonly Regex OtherUnit = new(
        @"\A(?:m|h?h:mm(?::ss)?|mm:ss|[nuµμm]?l|m?bar|psi|[hk]?pa|bps|bit/s|baud|bd|%)\z",
        AnyCase
    );
    private static readonly Regex Sum = new(@"\A[-+]?[0-9][0-9.,: ]*(?:[nuµμm]?l)?\z", AnyCase);

    /// <summary>Whether a cell of a row of units has none: it is empty, a dash or a rule, or the row's title.</summary>
    public static bool IsFiller(string cell) =>
        cell.Length <= LongestCell * 4
        && (Bare(cell).All(c => c is '-' or ':' or '_' or '=') || ColumnName.KeyOf(cell) is "UNIT" or "UNITS" or "NA");

    /// <summary>The unit in a cell such as <c>s</c>, <c>[min]</c> or <c>in mbar</c>. Null for any other cell.</summary>
    public static string? UnitIn(string cell) =>
        cell.Length <= LongestCell && Bare(cell) is var unit && (Durations.IsUnit(unit) || OtherUnit.IsMatch(unit))
            ? unit
            : null;

    public static bool IsTotalWord(string cell) =>
        cell.Length is >= 3 and <= LongestCell && TotalWords.Contains(ColumnName.KeyOf(cell));

    /// <summary>Whether a row of totals could hold this cell.</summary>
    public static bool IsTotalCell(string cell) =>
        cell.Length == 0
        || IsTotalWord(cell)
        || (cell.Length <= LongestCell && (Sum.IsMatch(cell) || Durations.IsDuration(DecimalMark.ToPoints(cell))));

    private static string Bare(string cell)
    {
        var bare = CellText.Narrow(cell).Trim('(', ')', '[', ']', '.', ' ');
        return bare.StartsWith("in ", StringComparison.OrdinalIgnoreCase) ? bare.Substring(3) : bare;
    }
}
