namespace Fluidics.Files;

internal readonly record struct Cell(string Text, bool IsQuoted = false);

/// <summary>One row of a table, which may span lines inside quotes.</summary>
/// <param name="Row">The number that a spreadsheet shows beside it.</param>
/// <param name="HasOpenQuote">A quote began a cell and did not end it.</param>
internal sealed record TableRow(int Row, IReadOnlyList<Cell> Cells, bool HasOpenQuote = false)
{
    /// <summary>Empty for a column that the row does not reach, or that the table does not have.</summary>
    public string this[int column] => column >= 0 && column < Cells.Count ? Cells[column].Text : "";

    public bool IsFilledPast(int width) =>
        Cells.Count > width && Cells.Skip(width).Any(cell => CellText.Clean(cell.Text).Length > 0);
}

/// <summary>
/// Splits CSV as spreadsheets write it (RFC 4180, with any delimiter and line end) and as people type it.
/// </summary>
/// <param name="source">The file, for messages.</param>
internal sealed class DelimitedText(string text, char delimiter, string source)
{
    public const int LongestRow = 1_000_000;

    private int _next;
    private int _row;
    private int _rowStart;

    /// <summary>The next row that is not empty, or null at the end of the text.</summary>
    public TableRow? Read()
    {
        SkipEmptyRows();
        if (_next >= text.Length)
        {
            return null;
        }

        _rowStart = _next;
        var cells = new List<Cell>(5);
        var hasOpenQuote = false;
        do
        {
            cells.Add(ReadQuoted(ref hasOpenQuote) ?? ReadPlain());
        } while (Take(delimiter));

        EndRow();
        return new TableRow(_row, cells, hasOpenQuote);
    }

    private void SkipEmptyRows()
    {
        while (_next < text.Length)
        {
            _rowStart = _next;
            var end = _next;
            while (end < text.Length && (text[end] == delimiter || text[end] == ' '))
            {
                end++;
            }

            if (end < text.Length && text[end] is not ('\r' or '\n'))
            {
                return;
            }

            MoveTo(end);
            EndRow();
        }
    }

    private void EndRow()
    {
        // A text-mode writer on Windows turns CR LF into CR CR LF.
        if (string.CompareOrdinal(text, _next, "\r\r\n", 0, 3) == 0)
        {
            _next++;
        }

        Take('\r');
        Take('\n');
        _row++;
    }

    // The limit is held before a cell is copied, so that a damaged file costs little memory.
    private void MoveTo(int index) =>
        _next =
            index - _rowStart <= LongestRow
                ? index
                : throw new FluidException(
                    FluidError.InvalidFile,
                    $"{source}, row {_row + 1}: the row is longer than the limit of {Numbers.Format(LongestRow, "N0")} "
                        + "characters. Check that it is the right file, and that each double quote is closed."
                );

    private bool Take(char c)
    {
        var isThere = _next < text.Length && text[_next] == c;
        _next += isThere ? 1 : 0;
        return isThere;
    }

    private bool EndsCell(int index) => index >= text.Length || text[index] == delimiter || text[index] is '\r' or '\n';

    private int SkipSpace(int index)
    {
        while (!EndsCell(index) && char.IsWhiteSpace(text[index]))
        {
            index++;
        }

        return index;
    }

    private Cell ReadPlain()
    {
        var (start, end) = (_next, _next);
        while (!EndsCell(end))
        {
            end++;
        }

        MoveTo(end);
        return new Cell(text.Substring(start, end - start));
    }

    // Null leaves the cell to be read as plain text: it has no quote, or only begins with one, as in "A" first.
    private Cell? ReadQuoted(ref bool hasOpenQuote)
    {
        var open = SkipSpace(_next);
        if (open >= text.Length || text[open] != '"')
        {
            return null;
        }

        var close = text.IndexOf('"', open + 1);
        while (close >= 0 && close + 1 < text.Length && text[close + 1] == '"')
        {
            close = text.IndexOf('"', close + 2);
        }

        if (close < 0)
        {
            hasOpenQuote = true;
            return null;
        }

        var end = SkipSpace(close + 1);
        if (!EndsCell(end))
        {
            hasOpenQuote |= text.IndexOfAny(['\r', '\n', delimiter], open, close - open) >= 0;
            return null;
        }

        MoveTo(end);
        return new Cell(text.Substring(open + 1, close - open - 1).Replace("\"\"", "\""), IsQuoted: true);
    }
}
