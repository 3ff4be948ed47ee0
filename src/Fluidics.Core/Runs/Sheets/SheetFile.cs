using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Finds the header of a protocol's file, and cuts the file into rows of text.</summary>
internal sealed class SheetFile
{
    private const string Advice = "Name the columns At, Device, Action, Value and, if wanted, Note.";

    private static readonly SheetWarning[] AboveHeader =
    [
        new(
            "",
            "The row looks like a step, but it is above the header, so it does not run. "
                + "Move it down, or begin it with #."
        ),
    ];

    private readonly TableText _table;
    private readonly SheetColumns _columns;
    private readonly int _headerRow;
    private bool? _hasNumbersAfterValue;

    public SheetFile(TableText table)
    {
        _table = table;
        (Delimiter, _headerRow, _columns) = table
            .HeaderCandidates()
            .Where(candidate => MayBeHeader(candidate.Row))
            .Select(candidate => (candidate.Delimiter, candidate.Row.Row, Columns: ColumnsOf(candidate.Row)))
            .OrderBy(header => header.Columns.Missing.Length)
            .ThenByDescending(header => header.Columns.ExactNames)
            .ThenBy(header => header.Row)
            .FirstOrDefault();
        if (_columns is null || _columns.Missing.Length > 2)
        {
            throw table.NoHeader(Advice);
        }

        if (_columns.Missing is [_, ..] missing)
        {
            throw table.Invalid(_headerRow, $"the header has no column {string.Join(" or ", missing)}. {Advice}");
        }

        RequireNoDouble(_columns, _headerRow);
    }

    public char Delimiter { get; }

    /// <summary>The rows, with those that are left out. A misshapen one goes to the problems instead.</summary>
    public IEnumerable<ProtocolRow> Rows(List<ProtocolProblem> problems) => Rows(Split(), problems, null);

    /// <summary>The same, from what <see cref="Split"/> has given.</summary>
    /// <param name="fill">
    /// Changes the cells of each row that is not a comment or turned off, before they are read.
    /// </param>
    public IEnumerable<ProtocolRow> Rows(
        IEnumerable<(TableRow Cells, SheetColumns Columns)> split,
        List<ProtocolProblem> problems,
        Func<TableRow, TableRow>? fill
    )
    {
        var count = 0;
        foreach (var (cells, columns) in split)
        {
            if (cells.Row < _headerRow)
            {
                var warnings = columns.LooksLikeStep(cells) ? AboveHeader : null;
                yield return new ProtocolRow(cells.Row, "", "", "", "") { IsLeftOut = true, Warnings = warnings };
                continue;
            }

            var (row, problem) = (columns.Pick(cells, Neighbour(cells, columns)), Misshapen(cells, columns));
            row = fill is null || row.IsLeftOut || problem is not null ? row : columns.Pick(fill(cells), row.Neighbour);
            row.Source = _table.Source;
            if ((problem is not null || !row.IsLeftOut) && ++count > ProtocolSheet.MaxRows)
            {
                throw new FluidException(FluidError.InvalidFile, ProtocolSheet.TooLong(_table.Source));
            }

            if (problem is null)
            {
                yield return row;
            }
            else
            {
                problems.Add(new ProtocolProblem(cells.Row, "", CellText.Clean(row.Device), problem));
            }
        }

        if (count == 0 && fill is null)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{_table.Source} has no rows under its header in row {_headerRow}, or only rows that are left out. "
                    + "Check that the right sheet was saved."
            );
        }
    }

    private static SheetColumns ColumnsOf(TableRow header) => new(header.Cells.Select(cell => cell.Text));

    // Quick enough to ask of every row.
    private static bool MayBeHeader(TableRow row)
    {
        for (var column = 0; column < row.Cells.Count; column++)
        {
            if (
                row[column] is { Length: >= 5 and <= 40 } cell
                && (Has(cell, "Action") || Has(cell, "Device") || Has(cell, "Value"))
            )
            {
                return true;
            }
        }

        return false;

        static bool Has(string cell, string name) => cell.IndexOf(name, StringComparison.OrdinalIgnoreCase) >= 0;
    }

    /// <summary>
    /// Each row but the headers, with the columns that hold for it. Where sheets were joined, each keeps its own.
    /// </summary>
    public IEnumerable<(TableRow Cells, SheetColumns Columns)> Split()
    {
        var (columns, isAtTop) = (_columns, true);
        foreach (var row in _table.Rows(Delimiter))
        {
            var mayBeHeader = !RowReader.IsAction(row[columns.Action]) && MayBeHeader(row) && !columns.IsComment(row);
            if (mayBeHeader && ColumnsOf(row) is { Missing: [] } next)
            {
                (columns, isAtTop) = (row.Row > _headerRow ? RequireNoDouble(next, row.Row) : columns, true);
            }
            else if (row.Row != _headerRow)
            {
                if (isAtTop && row.Row > _headerRow && !columns.IsBlank(row))
                {
                    (columns, isAtTop) = (_table.At(row.Row, () => columns.From(row)), false);
                }

                yield return (row, columns);
            }
        }
    }

    private SheetColumns RequireNoDouble(SheetColumns columns, int row) =>
        columns.Doubled is { } name
            ? throw _table.Invalid(row, $"two columns are named {name}. Rename or delete one.")
            : columns;

    // The cell after Value, where a bare comma parts the two and the header does not settle what it is.
    private string? Neighbour(TableRow row, SheetColumns columns)
    {
        var next = columns.Value + 1;
        if (
            Delimiter != ','
            || !columns.CouldContinueValue(row)
            || row.Cells[next].IsQuoted
            || row.Cells[next - 1].IsQuoted
        )
        {
            return null;
        }

        var isOwnColumn = !columns.IsForWords(next) && row.Cells.Count <= columns.Width && HasNumbersAfterValue();
        return isOwnColumn ? null : row[next].Trim();
    }

    // Whether every step has a cell after Value, and none has a word in it. Then nobody has left that column out.
    private bool HasNumbersAfterValue() =>
        _hasNumbersAfterValue ??= Split()
            .Where(row =>
                row.Cells.Row > _headerRow
                && row.Cells[row.Columns.Action].Length > 0
                && !row.Columns.IsComment(row.Cells)
                && !row.Columns.IsFrame(row.Cells)
            )
            .All(row =>
                row.Cells.Cells.Count > row.Columns.Value + 1
                && row.Cells[row.Columns.Value + 1].Trim() is not [>= 'A', ..]
            );

    private string? Misshapen(TableRow row, SheetColumns columns)
    {
        var hasSwallowedRow = false;
        for (var column = 0; column < row.Cells.Count; column++)
        {
            hasSwallowedRow |= row.Cells[column].IsQuoted && HoldsRow(row[column], columns);
        }

        if (hasSwallowedRow || (row.HasOpenQuote && !columns.IsComment(row)))
        {
            return "A double quote opens a cell and is not closed in this row, "
                + "so the rows below could be taken for its text. Close or remove the quote.";
        }

        return row.IsFilledPast(columns.Width) && !columns.IsComment(row)
            ? $"The row has more cells than the header's {columns.Width}. Put a value or a note that holds "
                + $"{Require.Quote(Delimiter.ToString())} in double quotes; valves can also be written 1 4."
            : null;
    }

    // Two stray quotes, such as ditto marks, make one valid cell of all that lies between them.
    private bool HoldsRow(string cell, SheetColumns columns) =>
        cell.IndexOfAny(['\r', '\n']) >= 0
        && cell.Split('\r', '\n')
            .Skip(1)
            .Select(line => line.Split(Delimiter))
            .Any(cells =>
                cells.Length > Math.Max(columns.Device, columns.Action)
                && RowReader.IsAction(cells[columns.Action].Trim())
            );
}
