using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>The rows of a protocol, and what is wrong with them as text. A file with no usable header, or past a limit, throws instead.</summary>
internal sealed class ProtocolSheet
{
    public const int MaxRows = 250_000;
    public const int MaxMegabytes = 32;

    private ProtocolSheet(string? path, List<ProtocolRow> cells, char delimiter, List<ProtocolProblem> problems, CancellationToken cancel)
    {
        var reader = new RowReader(DecimalMark.Of(cells.Select(row => row.At), delimiter), problems);
        Path = path;
        Rows = cells.ConvertAll(row =>
        {
            cancel.ThrowIfCancellationRequested();
            return reader.Read(row);
        });
        Problems = [.. problems.OrderBy(problem => problem.Row)];
    }

    /// <summary>Null for rows that came from no file.</summary>
    public string? Path { get; }

    public IReadOnlyList<ProtocolRow> Rows { get; }

    public IReadOnlyList<ProtocolProblem> Problems { get; }

    public static ProtocolSheet Load(string path, CancellationToken cancel = default) => Parse(TextFile.Read(path, MaxMegabytes), path, cancel);

    public static ProtocolSheet Parse(string text, string path, CancellationToken cancel = default)
    {
        // DOS ended a file with Ctrl+Z, and "copy" still does.
        text = text.TrimEnd('\u001A', '\0');
        var layout = SheetLayout.Find(text, path);
        var reader = new DelimitedText(text, layout.Delimiter);
        var (rows, problems) = (new List<ProtocolRow>(), new List<ProtocolProblem>());
        while (reader.Read() is { } record)
        {
            cancel.ThrowIfCancellationRequested();
            if (record.Row <= layout.HeaderRow)
            {
                continue;
            }

            var row = Tidy(Pick(record, layout), record.Row);
            if (Misshapen(record, layout) is { } problem)
            {
                problems.Add(new ProtocolProblem(record.Row, "", row.Device, problem));
            }
            else if (!IsFiller(row))
            {
                rows.Add(row);
            }

            if (rows.Count + problems.Count > MaxRows)
            {
                throw new FluidException(FluidError.InvalidFile, TooLong(path));
            }
        }

        return rows.Count + problems.Count > 0
            ? new ProtocolSheet(path, rows, layout.Delimiter, problems, cancel)
            : throw new FluidException(FluidError.InvalidFile, $"{path} has no rows under its header in row {layout.HeaderRow}. Check that the right sheet was saved.");
    }

    /// <summary>Rows keep their numbers unless two share one; then all count from 1.</summary>
    public static ProtocolSheet FromRows(IReadOnlyList<ProtocolRow> rows, CancellationToken cancel = default)
    {
        var seen = new HashSet<int>();
        var keepsNumbers = rows.All(row => row.Row > 0 && seen.Add(row.Row));
        return new ProtocolSheet(null, [.. rows.Select((row, index) => Tidy(row, keepsNumbers ? row.Row : index + 1)).Where(row => !IsFiller(row))], ',', [], cancel);
    }

    public static string TooLong(string source) => $"{source} has more than the limit of {Numbers.Format(MaxRows, "N0")} rows. Split it, or run a shorter protocol with -Repeat.";

    private static ProtocolRow Pick(SheetRecord record, SheetLayout layout)
    {
        var (cells, next) = (record.Cells, layout.Value + 1);
        string Text(int column) => column >= 0 && column < cells.Count ? cells[column].Text : "";
        var isBareComma = layout.Delimiter == ',' && next < cells.Count && layout.IsRemark(next) && !cells[next].IsQuoted && !cells[layout.Value].IsQuoted;
        return new ProtocolRow(record.Row, Text(layout.At), Text(layout.Device), Text(layout.Action), Text(layout.Value), Text(layout.Note))
        {
            Neighbour = isBareComma ? Text(next).Trim() : null,
        };
    }

    private static ProtocolRow Tidy(ProtocolRow row, int number) =>
        new(number, CellText.Clean(row.At), CellText.Clean(row.Device), CellText.Clean(row.Action), CellText.Clean(row.Value), row.Note.Replace("\r\n", "\n").Trim()) { Neighbour = row.Neighbour };

    // An empty row, a note or a "# comment" by itself, or the header again.
    private static bool IsFiller(ProtocolRow row) =>
        (row is { Device: "", Action: "", Value: "" } && row.At is "" or ['#', ' ', ..]) || SheetLayout.IsHeader(row);

    private static string? Misshapen(SheetRecord record, SheetLayout layout)
    {
        if (record.HasOpenQuote || record.Cells.Any(cell => cell.IsQuoted && HoldsRow(cell.Text, layout)))
        {
            return "A double quote opens a cell and is not closed in this row, so the rows below could be taken for its text. Close or remove the quote.";
        }

        return record.Cells.Skip(layout.Width).Any(cell => CellText.Clean(cell.Text).Length > 0)
            ? $"The row has more cells than the header's {layout.Width}. Put a value or a note that holds {Require.Quote(layout.Delimiter.ToString())} in double quotes; valves can also be written 1 4."
            : null;
    }

    // Two stray quotes, such as ditto marks, make one valid cell of all that lies between them.
    private static bool HoldsRow(string cell, SheetLayout layout) =>
        cell.IndexOfAny(['\r', '\n']) >= 0 && cell.Split('\r', '\n').Skip(1).Select(line => line.Split(layout.Delimiter)).Any(cells =>
            cells.Length > Math.Max(layout.Device, layout.Action) && RowReader.IsAction(cells[layout.Action].Trim()));
}
