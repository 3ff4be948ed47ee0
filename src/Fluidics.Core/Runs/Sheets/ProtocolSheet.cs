using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>
/// The rows of a protocol, and what is wrong with them as text. A file with no usable header, or past a limit, throws
/// instead.
/// </summary>
internal sealed class ProtocolSheet
{
    public const int MaxRows = 250_000;
    public const int MaxMegabytes = 32;

    private readonly List<ProtocolProblem> _problems = [];

    /// <param name="cells">
    /// Gives the rows as text, and adds the misshapen ones to the list. It is called again if the decimal mark matters.
    /// </param>
    private ProtocolSheet(
        string? path,
        Func<List<ProtocolProblem>, IEnumerable<ProtocolRow>> cells,
        char delimiter,
        bool keepsRows,
        CancellationToken cancel
    )
    {
        var reader = new RowReader(new DecimalMark(() => cells([]).Select(row => row.At), delimiter), _problems);
        (Path, KeepsRows) = (path, keepsRows);
        Each = cells(_problems)
            .Select(row =>
            {
                cancel.ThrowIfCancellationRequested();
                reader.Read(row);
                RowCount++;
                return row;
            });
        Rows = keepsRows ? [.. Each] : [];
        Each = keepsRows ? Rows : Each;
    }

    /// <summary>Null for rows that came from no file.</summary>
    public string? Path { get; }

    /// <summary>
    /// False for a sheet that is only checked, which then costs the same for each row however long it is.
    /// </summary>
    public bool KeepsRows { get; }

    public IReadOnlyList<ProtocolRow> Rows { get; }

    /// <summary>
    /// The rows, kept or not. Those that are not can be gone through once, and the count and the problems are whole
    /// only after that.
    /// </summary>
    public IEnumerable<ProtocolRow> Each { get; }

    public int RowCount { get; private set; }

    public IReadOnlyList<ProtocolProblem> Problems => [.. _problems.OrderBy(problem => problem.Row)];

    public static ProtocolSheet Load(string path, CancellationToken cancel = default) =>
        Load(path, keepsRows: true, cancel);

    public static ProtocolSheet Load(string path, bool keepsRows, CancellationToken cancel) =>
        Parse(TextFile.Read(path, MaxMegabytes), path, keepsRows, cancel);

    public static ProtocolSheet Parse(
        string text,
        string path,
        bool keepsRows = true,
        CancellationToken cancel = default
    )
    {
        // DOS ended a file with Ctrl+Z, and "copy" still does.
        text = text.TrimEnd('\u001A', '\0');
        var layout = SheetLayout.Find(text, path);
        return new ProtocolSheet(
            path,
            problems => Split(text, path, layout, problems),
            layout.Delimiter,
            keepsRows,
            cancel
        );
    }

    /// <summary>Rows keep their numbers unless two share one; then all count from 1.</summary>
    public static ProtocolSheet FromRows(IReadOnlyList<ProtocolRow> rows, CancellationToken cancel = default)
    {
        var (seen, words) = (new HashSet<int>(), new Dictionary<string, string>());
        var keepsNumbers = rows.All(row => row.Row > 0 && seen.Add(row.Row));
        return new ProtocolSheet(
            null,
            _ =>
                rows.Select((row, index) => Tidy(row, keepsNumbers ? row.Row : index + 1, words))
                    .Where(row => !IsFiller(row)),
            ',',
            keepsRows: true,
            cancel
        );
    }

    public static string TooLong(string source) =>
        $"{source} has more than the limit of {Numbers.Format(MaxRows, "N0")} rows. "
        + "Split it, or run a shorter protocol with -Repeat.";

    private static IEnumerable<ProtocolRow> Split(
        string text,
        string path,
        SheetLayout layout,
        List<ProtocolProblem> problems
    )
    {
        var (reader, words, count) = (new DelimitedText(text, layout.Delimiter), new Dictionary<string, string>(), 0);
        while (reader.Read() is { } record)
        {
            var (row, problem) = (Tidy(Pick(record, layout), record.Row, words), Misshapen(record, layout));
            if (record.Row <= layout.HeaderRow || (problem is null && IsFiller(row)))
            {
                continue;
            }

            if (++count > MaxRows)
            {
                throw new FluidException(FluidError.InvalidFile, TooLong(path));
            }

            if (problem is null)
            {
                yield return row;
            }
            else
            {
                problems.Add(new ProtocolProblem(record.Row, "", row.Device, problem));
            }
        }

        if (count == 0)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{path} has no rows under its header in row {layout.HeaderRow}. Check that the right sheet was saved."
            );
        }
    }

    private static ProtocolRow Pick(SheetRecord record, SheetLayout layout)
    {
        var (cells, next) = (record.Cells, layout.Value + 1);
        string Text(int column) => column >= 0 && column < cells.Count ? cells[column].Text : "";
        var isBareComma =
            layout.Delimiter == ','
            && next < cells.Count
            && layout.IsRemark(next)
            && !cells[next].IsQuoted
            && !cells[layout.Value].IsQuoted;
        return new ProtocolRow(
            record.Row,
            Text(layout.At),
            Text(layout.Device),
            Text(layout.Action),
            Text(layout.Value),
            Text(layout.Note)
        )
        {
            Neighbour = isBareComma ? Text(next).Trim() : null,
        };
    }

    /// <param name="words">
    /// The cells that have been cleaned so far. Devices, actions and values repeat, and rows share them.
    /// </param>
    private static ProtocolRow Tidy(ProtocolRow row, int number, Dictionary<string, string> words)
    {
        string Word(string cell) => words.TryGetValue(cell, out var word) ? word : words[cell] = CellText.Clean(cell);
        return new(
            number,
            CellText.Clean(row.At),
            Word(row.Device),
            Word(row.Action),
            Word(row.Value),
            row.Note.Replace("\r\n", "\n").Trim()
        )
        {
            Neighbour = row.Neighbour,
        };
    }

    // An empty row, a note or a "# comment" by itself, or the header again.
    private static bool IsFiller(ProtocolRow row) =>
        (row is { Device: "", Action: "", Value: "" } && row.At is "" or ['#', ' ', ..]) || SheetLayout.IsHeader(row);

    private static string? Misshapen(SheetRecord record, SheetLayout layout)
    {
        if (record.HasOpenQuote || record.Cells.Any(cell => cell.IsQuoted && HoldsRow(cell.Text, layout)))
        {
            return "A double quote opens a cell and is not closed in this row, "
                + "so the rows below could be taken for its text. Close or remove the quote.";
        }

        return
            record.Cells.Count > layout.Width
            && record.Cells.Skip(layout.Width).Any(cell => CellText.Clean(cell.Text).Length > 0)
            ? $"The row has more cells than the header's {layout.Width}. Put a value or a note that holds "
                + $"{Require.Quote(layout.Delimiter.ToString())} in double quotes; valves can also be written 1 4."
            : null;
    }

    // Two stray quotes, such as ditto marks, make one valid cell of all that lies between them.
    private static bool HoldsRow(string cell, SheetLayout layout) =>
        cell.IndexOfAny(['\r', '\n']) >= 0
        && cell.Split('\r', '\n')
            .Skip(1)
            .Select(line => line.Split(layout.Delimiter))
            .Any(cells =>
                cells.Length > Math.Max(layout.Device, layout.Action) && RowReader.IsAction(cells[layout.Action].Trim())
            );
}
