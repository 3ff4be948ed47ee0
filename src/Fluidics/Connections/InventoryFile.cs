using Fluidics.Files;

namespace Fluidics.Commands;

/// <summary>A CSV file with a device in each row, read however it was saved.</summary>
internal sealed class InventoryFile
{
    private const int MaxMegabytes = 4;
    private const int MaxRows = 10_000;
    private const int MaxColumns = 256;
    private const string Advice = "Name the columns like the parameters: Name, Type, Port, Address and so on.";

    private readonly TableText _table;
    private readonly char _delimiter;
    private readonly DecimalMark _mark;
    private InventoryColumns _columns;

    public InventoryFile(string path)
    {
        _table = new TableText(TextFile.Read(path, MaxMegabytes), path);
        var header = _table
            .HeaderCandidates()
            .Select(candidate => (candidate.Delimiter, candidate.Row.Row, Columns: AsHeader(candidate.Row)))
            .Where(candidate => candidate.Columns is not null)
            .OrderByDescending(candidate => Math.Min(candidate.Columns!.KnownCount, 3))
            .ThenBy(candidate => candidate.Row)
            .FirstOrDefault();
        _columns = header.Columns ?? throw _table.NoHeader(Advice);
        _delimiter = header.Delimiter;
        _mark = new DecimalMark(() => [], _delimiter);
        foreach (var row in _table.Rows(_delimiter))
        {
            if (row.Row > header.Row)
            {
                Add(row);
            }
            else if (row.Row < header.Row && NamesDevice(row.Cells.Select(cell => cell.Text)) && !Read(row).IsComment)
            {
                Warn(row, "the row looks like a device, but it is above the header, so it is not connected.");
            }
        }

        if (Rows.TrueForAll(listed => listed.Row.IsUnits))
        {
            throw _table.Invalid(
                header.Row,
                "there is no device under this header. Check that the right sheet was saved."
            );
        }
    }

    public List<(int Number, InventoryRow Row)> Rows { get; } = [];

    public List<string> Warnings { get; } = [];

    // Null for a row that is no header. A row with a type in it is a device, even one that is named "port".
    private static InventoryColumns? AsHeader(TableRow row)
    {
        var headings = row.Cells.Take(MaxColumns).Select(cell => cell.Text).ToList();
        return new InventoryColumns(headings) is { KnownCount: > 0 } columns && !NamesDevice(headings) ? columns : null;
    }

    private static bool NamesDevice(IEnumerable<string> cells) =>
        cells.Where(cell => cell.Trim().Length > 0).ToList() is { Count: > 1 } filled
        && filled.Exists(cell => TypeNames.Find(cell) is not null);

    private void Add(TableRow cells)
    {
        // Two stray quotes, such as ditto marks, make one valid cell of all that lies between them.
        var row = Read(cells);
        var hiddenLines = cells.Cells.SelectMany(cell => cell.Text.Split('\r', '\n').Skip(1));
        if ((cells.HasOpenQuote && !row.IsComment) || hiddenLines.Any(line => NamesDevice(line.Split(_delimiter))))
        {
            throw _table.Invalid(
                cells.Row,
                "a double quote opens a cell and is not closed in this row, "
                    + "so the rows below could be taken for its text. Close or remove the quote."
            );
        }

        if (row.IsEmpty || row.IsComment)
        {
            return;
        }

        // Where inventories were joined, each keeps its own header.
        if (AsHeader(cells) is { } next && next.KnownCount >= Math.Min(2, _columns.KnownCount))
        {
            _columns = next;
            return;
        }

        if (cells.IsFilledPast(_columns.Names.Count))
        {
            throw _table.Invalid(
                cells.Row,
                $"the row has more cells than the header's {_columns.Names.Count}. "
                    + $"Put a cell that holds {Require.Quote(_delimiter.ToString())} in double quotes."
            );
        }

        _columns = _table.At(cells.Row, row.TakeUnits);
        Rows.Add(
            Rows.Count < MaxRows
                ? (cells.Row, row)
                : throw _table.Invalid(
                    cells.Row,
                    $"there are more than {Numbers.Format(MaxRows, "N0")} rows. Check that it is the right file."
                )
        );
    }

    private InventoryRow Read(TableRow row) => InventoryRow.Of(row, _columns, _mark);

    private void Warn(TableRow row, string warning) => Warnings.Add($"{_table.Source}, row {row.Row}: {warning}");
}
