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
    private static readonly Regex Word = new(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+");

    private static readonly Regex Spaced = new(@"\A\+?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?\z");

    private readonly string _stem;

    public ColumnName(string heading)
    {
        Text = CellText.Narrow(CellText.Clean(heading));
        _stem = Text.Length <= LongestName ? Text : "";
        if (LastWord.Match(_stem) is { Success: true } match)
        {
            var last = match.Groups[2].Value;
            Unit = Durations.IsUnit(last) ? last : null;
            if (Unit is not null || last.ToUpperInvariant() is "HH:MM:SS" or "H:MM:SS")
            {
                _stem = match.Groups[1].Value;
            }
        }

        Key = KeyOf(_stem);
    }

    public string Text { get; }

    /// <summary>The letters and digits in upper case, without the unit.</summary>
    public string Key { get; }

    /// <summary>The unit of time that the heading ends with, if any.</summary>
    public string? Unit { get; }

    /// <summary>The words of the heading in upper case: two for <c>WaitTime</c> and for <c>wait time</c>.</summary>
    public IEnumerable<string> Words => Word.Matches(_stem).Cast<Match>().Select(word => word.Value.ToUpperInvariant());

    public static string KeyOf(string name) =>
        new([.. CellText.Narrow(name).Where(char.IsLetterOrDigit).Select(char.ToUpperInvariant)]);

    /// <summary>Whether the heading is this very name, in any letter case.</summary>
    public bool Is(string name) => Text.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Gives a bare number the unit of its column. Any other cell stays as it is.</summary>
    public string WithUnit(string cell)
    {
        if (Unit is null || cell is not [.., >= '0' and <= '9'])
        {
            return cell;
        }

        if (cell.All(c => c is (>= '0' and <= '9') or '.' or ',' or '+' or '-' or ' '))
        {
            return (cell.Contains(' ') && Spaced.IsMatch(cell) ? cell.Replace(" ", "") : cell) + Unit;
        }

        return CellText.WrittenOut(cell) is { } number ? number + Unit : cell;
    }
}
