using System.Text;

namespace Fluidics.Runs;

internal readonly record struct Cell(string Text, bool IsQuoted);

/// <summary>One row of a sheet, which may span lines inside quotes.</summary>
/// <param name="HasOpenQuote">A quote began a cell and did not end it.</param>
internal sealed record SheetRecord(int Row, IReadOnlyList<Cell> Cells, bool HasOpenQuote);

/// <summary>
/// Splits CSV as spreadsheets write it (RFC 4180, with any delimiter and line end) and as people type it.
/// </summary>
internal sealed class DelimitedText(string text, char delimiter)
{
    private int _next;
    private int _row;

    /// <summary>Null at the end of the text.</summary>
    public SheetRecord? Read()
    {
        if (_next >= text.Length)
        {
            return null;
        }

        var cells = new List<Cell>(5);
        var hasOpenQuote = false;
        do
        {
            cells.Add(ReadQuoted(ref hasOpenQuote) ?? ReadPlain());
        } while (Take(delimiter));

        // A text-mode writer on Windows turns CR LF into CR CR LF.
        if (string.CompareOrdinal(text, _next, "\r\r\n", 0, 3) == 0)
        {
            _next++;
        }

        Take('\r');
        Take('\n');
        return new SheetRecord(++_row, cells, hasOpenQuote);
    }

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
        var start = _next;
        while (!EndsCell(_next))
        {
            _next++;
        }

        return new Cell(text.Substring(start, _next - start), false);
    }

    // Null leaves the cell to be read as plain text: it has no quote, or only begins with one, as in "A" first.
    private Cell? ReadQuoted(ref bool hasOpenQuote)
    {
        var open = SkipSpace(_next);
        if (open >= text.Length || text[open] != '"')
        {
            return null;
        }

        var content = new StringBuilder();
        for (var from = open + 1; text.IndexOf('"', from) is var quote and >= 0; from = quote + 2)
        {
            content.Append(text, from, quote - from);
            if (quote + 1 < text.Length && text[quote + 1] == '"')
            {
                content.Append('"');
                continue;
            }

            var end = SkipSpace(quote + 1);
            if (EndsCell(end))
            {
                _next = end;
                return new Cell(content.ToString(), true);
            }

            hasOpenQuote |= content.ToString().IndexOfAny(['\r', '\n', delimiter]) >= 0;
            return null;
        }

        hasOpenQuote = true;
        return null;
    }
}
