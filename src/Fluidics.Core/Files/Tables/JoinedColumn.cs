namespace Fluidics.Files;

/// <summary>
/// The one column that Import-Csv makes of a file with semicolons, tabs or bars. It also drops all that follows a comma
/// in a row, and the tabs at a row's ends. So a row counts only with all its cells, and its last may still be cut.
/// </summary>
internal sealed class JoinedColumn
{
    public const string Advice = "Give the file with -Path, or give Import-Csv the -Delimiter of the file.";

    private JoinedColumn(char delimiter, string name)
    {
        Delimiter = delimiter;
        Headings = [.. Cut(name)?.Cells.Select(cell => cell.Text) ?? []];
    }

    public char Delimiter { get; }

    public string[] Headings { get; }

    /// <summary>Null unless the only column has delimiters in its name.</summary>
    public static JoinedColumn? Among(IReadOnlyList<string> names) =>
        names is [{ Length: <= 10_000 } name] && name.IndexOfAny([';', '\t', '|']) >= 0
            ? TableText
                .Delimiters.Where(delimiter => delimiter != ',')
                .Select(delimiter => new JoinedColumn(delimiter, name))
                .OrderByDescending(joined => joined.Headings.Length)
                .First()
            : null;

    /// <summary>Throws for a row that may have lost something that counts.</summary>
    /// <param name="text">The row's only cell.</param>
    /// <param name="isComment">Whether nothing in a row counts.</param>
    /// <param name="mayBeCut">Whether a row's last cell would mean something else with a comma and more.</param>
    public TableRow Split(string text, Func<TableRow, bool> isComment, Func<TableRow, bool> mayBeCut)
    {
        var row = Cut(text) ?? new TableRow(0, []);
        var count = row.Cells.Count > 0 ? row.Cells.Count : text.Count(c => c == Delimiter) + 1;
        var isWhole = count == Headings.Length && !row.HasOpenQuote && !mayBeCut(row);
        return isWhole || isComment(row)
            ? row
            : throw Require.Invalid(
                $"{Require.Quote(text)} came as one column, and Import-Csv may have cut it at a comma. {Advice}"
            );
    }

    private TableRow? Cut(string text) => new DelimitedText(text, Delimiter, "The pipeline").Read();
}
