namespace Fluidics.Files;

/// <summary>A CSV file of which neither the delimiter nor the header row is known yet.</summary>
internal sealed class TableText(string text, string source)
{
    public const int SearchedRows = 100;
    private const int SearchedLength = 100_000;

    // DOS ended a file with Ctrl+Z, and "copy" still does.
    private readonly string _text = text.TrimEnd('\u001A', '\0');

    public static char[] Delimiters { get; } = [',', ';', '\t', '|'];

    public string Source => source;

    private string Top => _text.Substring(0, Math.Min(_text.Length, SearchedLength));

    /// <summary>Each of the first rows as each delimiter splits it. One of them should be the header.</summary>
    public IEnumerable<(char Delimiter, TableRow Row)> HeaderCandidates()
    {
        var top = Top;
        return Delimiters.SelectMany(delimiter =>
            Split(top, delimiter).TakeWhile(row => row.Row <= SearchedRows).Select(row => (delimiter, row))
        );
    }

    /// <summary>The rows that are not empty, from the top of the file.</summary>
    public IEnumerable<TableRow> Rows(char delimiter) => Split(_text, delimiter);

    /// <summary>The error for a file in which no candidate is a header.</summary>
    public FluidException NoHeader(string advice)
    {
        var isBinary = Top.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) || Top.Contains('\0');
        var cause = isBinary
            ? "this is a workbook or another file that is not text. Save the sheet as CSV."
            : $"none of the first {SearchedRows} rows is a header. {advice}";
        return new FluidException(FluidError.InvalidFile, $"{source}: {cause}");
    }

    public FluidException Invalid(int row, string problem) =>
        new(FluidError.InvalidFile, $"{source}, row {row}: {problem}");

    /// <summary>Reads something, and makes what is wrong with it an error of this row.</summary>
    public T At<T>(int row, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FluidException error) when (error.Error == FluidError.InvalidArgument)
        {
            throw Invalid(row, error.Reason);
        }
    }

    private IEnumerable<TableRow> Split(string part, char delimiter)
    {
        var reader = new DelimitedText(part, delimiter, source);
        while (reader.Read() is { } row)
        {
            // Text that was copied from a chat or a wiki may still have its fence.
            if (row.Cells is not [{ Text: ['`', '`', '`', ..] }])
            {
                yield return row;
            }
        }
    }
}
