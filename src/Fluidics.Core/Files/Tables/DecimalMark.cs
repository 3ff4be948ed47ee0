using System.Text.RegularExpressions;

namespace Fluidics.Files;

/// <summary>
/// A sheet's decimal point or comma. It matters only for numbers like 1,500, which could have a thousands separator.
/// </summary>
internal sealed class DecimalMark(Func<IEnumerable<string>> times, char delimiter)
{
    private static readonly Regex Grouped = new(
        @"(?<![0-9.,:])[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9])( ?ms| ?milli)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );
    private static readonly Regex BothMarks = new(
        @"(?<![0-9.,:])[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*(?=(?!\1)[.,][0-9]+(?![0-9.,]))"
    );
    private static readonly Regex Spaced = new(@"\A\+?[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?\z");
    private static readonly Regex Comma = new("(?<=[0-9]),(?=[0-9])");

    private char? _mark;

    /// <summary>
    /// Goes by the times that can be read only one way, or else by the delimiter: spreadsheets use semicolons where the
    /// comma is taken.
    /// </summary>
    public char Mark =>
        _mark ??= times()
            .Where(time => time.IndexOfAny(['.', ',']) >= 0 && !time.Contains(':') && !Grouped.IsMatch(time))
            .Select(time => time.Contains(',') ? ',' : '.')
            .Distinct()
            .ToArray() switch
        {
            [var only] => only,
            [] when delimiter == ';' => ',',
            _ => '.',
        };

    public static string ToPoints(string text) => text.Contains(',') ? Comma.Replace(text, ".") : text;

    /// <summary>A bare number such as 1 500 without its spaces. Any other text stays as it is.</summary>
    public static string WithoutSpaces(string text) =>
        text.Contains(' ') && Spaced.IsMatch(text) ? text.Replace(" ", "") : text;

    /// <summary>In a number with both marks, such as 1,500.25, the first can only part thousands, and goes.</summary>
    public static string WithoutThousands(string text) =>
        text.Contains(',') && text.Contains('.')
            ? BothMarks.Replace(text, number => number.Value.Replace(number.Groups[1].Value, ""))
            : text;

    /// <summary>The text with decimal points and no thousands separators. It throws if that could be wrong.</summary>
    public string Read(string text)
    {
        text = WithoutThousands(text);
        RequireClear(text);
        return ToPoints(text);
    }

    /// <summary>Throws if a number in the text could be read a thousand times larger.</summary>
    public void RequireClear(string text)
    {
        if (text.IndexOfAny(['.', ',']) < 0)
        {
            return;
        }

        // Nobody means microseconds by 1,500ms, whatever the sheet's mark.
        if (
            Grouped
                .Matches(text)
                .Cast<Match>()
                .FirstOrDefault(match =>
                    match.Groups[1].Value[0] != Mark || (match.Groups[2].Success && Mark == ',')
                ) is
            { } number
        )
        {
            var mark = number.Groups[1].Value;
            var digits = number.Value.Substring(0, number.Length - number.Groups[2].Length);
            throw Require.Invalid(
                $"{Require.Quote(text)} could hold a thousands separator or a decimal mark. "
                    + $"Write {digits.Replace(mark, "")} or {digits}0."
            );
        }
    }
}
