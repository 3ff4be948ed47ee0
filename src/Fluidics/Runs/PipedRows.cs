using System.Collections;
using Fluidics.Files;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>Reads objects and hash tables as the rows of a protocol, by the same rules as a sheet's.</summary>
internal sealed class PipedRows
{
    // What a remote session or a job adds to each object.
    private static readonly string[] Added =
    [
        "PSComputerName",
        "PSShowComputerName",
        "RunspaceId",
        "PSSourceJobInstanceId",
    ];

    // Rows mostly have the same columns as the one before.
    private Shape? _last;

    /// <summary>What the rows so far give cause for.</summary>
    public HashSet<string> Warnings { get; } = [];

    public ProtocolRow Read(PSObject? item, int position)
    {
        if (item?.BaseObject is ProtocolRow row)
        {
            return row;
        }

        var shape = ShapeOf(item, position);
        var values = Array.ConvertAll(shape.Names, name => TypedText.Cell(item, name));
        var cells = shape.Joined is null
            ? new TableRow(
                Numbers.TryParseDigits(TypedText.Of(TypedText.Cell(item, "Row")), out var number) ? number : 0,
                CellsOf(item, values, shape, position)
            )
            : Split(shape.Joined, shape.Columns, TypedText.Of(values[0]));
        Warnings.UnionWith(PipedWarnings.For(cells.Cells.Select(cell => cell.Text), shape.Joined is not null));
        if (shape.IsAtTop && !shape.Columns.IsBlank(cells))
        {
            _last = shape = shape with { Columns = shape.Columns.From(cells), IsAtTop = false };
        }

        var columns = shape.Columns;

        // Import-Csv reads an unquoted 1,4 as the value 1 and the note 4.
        var next = columns.Value + 1;
        var mayBeCut =
            columns.HasOrder
            && shape.Joined is null
            && columns.CouldContinueValue(cells)
            && columns.IsForWords(next)
            && TypedText.Unwrap(values[columns.Value]) is string
            && Numbers.TryParseDigits(cells[next].Trim(), out _);
        return columns.Pick(cells, mayBeCut ? cells[next].Trim() : null);
    }

    private static Cell[] CellsOf(PSObject? item, object?[] values, Shape shape, int position)
    {
        var texts = Array.ConvertAll(values, TypedText.Of);
        for (var index = 0; index < values.Length; index++)
        {
            if (
                LostUnits.IsSuspect(values[index])
                && LostUnits.IsLiteral(item)
                && MayHaveUnit(shape.Columns, texts, index)
            )
            {
                texts[index] = LostUnits.Read(values[index], $"The {shape.Names[index]} of item {position}");
            }
        }

        return Array.ConvertAll(texts, text => new Cell(text));
    }

    // The value of a device's own action is never a bare time or volume, so an Int16 there is just a number.
    private static bool MayHaveUnit(SheetColumns columns, string[] texts, int column) =>
        column == columns.Value
            ? RowWords.All.Any(word => RowReader.IsAction(texts[columns.Action], word))
            : columns.IsForTimes(column);

    private static TableRow Split(JoinedColumn joined, SheetColumns columns, string text)
    {
        var last = columns.Width - 1;
        var cells = joined.Split(text, columns.IsComment, row => row[last].Length > 0 && columns.Acts(last));
        if (joined.Delimiter == ';' && !columns.IsComment(cells))
        {
            Array.ForEach(columns.QuantitiesOf(cells), new DecimalMark(() => [], ';').RequireClear);
        }

        return cells with { Row = 0 };
    }

    private Shape ShapeOf(PSObject? item, int position)
    {
        string[] names = item is null ? [] : [.. TypedText.Columns(item).Where(name => !Added.Contains(name))];
        var hasOrder = item?.BaseObject is not Hashtable;
        if (_last is { } last && last.Columns.HasOrder == hasOrder && last.Names.SequenceEqual(names))
        {
            return last;
        }

        var joined = JoinedColumn.Among(names);
        var columns = new SheetColumns(joined?.Headings ?? names, hasOrder);
        if (columns.Device < 0 || columns.Action < 0)
        {
            var first = item?.BaseObject is PSCustomObject && names.Length > 0 ? Require.Quote(names[0]) : null;
            throw Require.Invalid(
                $"Item {position} is not a row: it has no Device or no Action. "
                    + "Pipe rows with At, Device, Action and Value, or give a file with -Path."
                    + (first is null ? "" : $" Its first column is {first}: Import-Csv takes a title for the header.")
            );
        }

        if (columns.Doubled is { } doubled)
        {
            throw Require.Invalid($"Item {position} has two columns that mean {doubled}. Leave one out.");
        }

        // Times under an unknown name, such as Delay, would be passed over, and every row would run at once.
        var other = columns.SpareNames.FirstOrDefault(name => !name.Equals("Row", StringComparison.OrdinalIgnoreCase));
        if (other is not null && columns.Missing.Contains("At"))
        {
            throw Require.Invalid(
                $"Item {position} has {Require.Quote(other)} but no At. "
                    + "Name its time At; an empty At runs the row as soon as the one above is confirmed."
            );
        }

        return _last = new Shape(names, joined, columns, IsAtTop: true);
    }

    /// <param name="IsAtTop">Whether a row of units could still come.</param>
    private sealed record Shape(string[] Names, JoinedColumn? Joined, SheetColumns Columns, bool IsAtTop);
}
