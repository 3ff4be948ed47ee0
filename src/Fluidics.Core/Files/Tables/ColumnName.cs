using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>A column's heading, taken apart so that <c>Time (s)</c> and <c>time_s</c> are the same.</summary>
internal sealed class ColumnName
{
    private const int LongestName = 60;

    private static readonly Regex LastWord = new(
        @"\A(.+?)[ _/,(\[]+(?:in )?([a-z:]+)\.?[)\]]?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex BitRate = new(
        "bits?(?:/| per )s",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex Word = new(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+");

    private readonly string _stem;

    public ColumnName(string heading)
    {
        Text = CellText.Narrow(CellText.Clean(heading));
        _stem = Text.Length <= LongestName ? Text : "";
        if (LastWord.Match(_stem) is { Success: true } match && !BitRate.IsMatch(_stem))
        {
            var last = match.Groups[2].Value;
            Unit = Durations.IsUnit(last) ? last : null;
            if (Unit is not null || IsClock(last))
            {
                _stem = match.Groups[1].Value;
            }
        }

        Key = KeyOf(_stem);
    }

    public string Text { get; }

    /// <summary>The letters and digits in upper case, without the unit.</summary>
    public string Key { get; }

    /// <summary>The unit of time that the heading ends with, or that stands under it.</summary>
    public string? Unit { get; private set; }

    /// <summary>The words of the heading in upper case: two for <c>WaitTime</c> and for <c>wait time</c>.</summary>
    public IEnumerable<string> Words => Word.Matches(_stem).Cast<Match>().Select(word => word.Value.ToUpperInvariant());

    public static string KeyOf(string name) =>
        new([.. CellText.Narrow(name).Where(char.IsLetterOrDigit).Select(char.ToUpperInvariant)]);

    /// <summary>Whether the heading is this very name, in any letter case.</summary>
    public bool Is(string name) => Text.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>A column of times, with the unit that a row of units gives it. It throws for a doubtful one.</summary>
    public ColumnName Over(string? unit)
    {
        if (unit is null || (Unit is null && IsClock(unit)))
        {
            return this;
        }

        static TimeSpan One(string name) => Durations.Parse("1" + name, "The unit");
        if (!Durations.IsUnit(unit) || One(unit) != One(Unit ?? unit))
        {
            throw Require.Invalid(
                $"The unit {Require.Quote(unit)} under {Require.Quote(Text)} "
                    + (Unit is null ? "is not clear. Write ms, s, min or h." : "is not the heading's. Remove one.")
            );
        }

        var column = (ColumnName)MemberwiseClone();
        column.Unit = unit;
        return column;
    }

    /// <summary>Gives a bare number the unit of its column. Any other cell stays as it is.</summary>
    public string WithUnit(string cell)
    {
        if (Unit is null || cell is not [.., >= '0' and <= '9'])
        {
            return cell;
        }

        if (cell.All(c => c is (>= '0' and <= '9') or '.' or ',' or '+' or '-' or ' '))
        {
            return DecimalMark.WithoutSpaces(cell) + Unit;
        }

        return CellText.WrittenOut(cell) is { } number ? number + Unit : cell;
    }

    private static bool IsClock(string unit) => unit.ToUpperInvariant() is "HH:MM:SS" or "H:MM:SS";
}
