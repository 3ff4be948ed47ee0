using System.Collections;
using Fluidics.Files;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>Reads an object or a hash table as a row of a protocol, by the same rules as a sheet's row.</summary>
internal static class PipedRow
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
    private static Shape? _last;

    public static ProtocolRow Read(PSObject? item, int position)
    {
        if (item?.BaseObject is ProtocolRow row)
        {
            return row;
        }

        var (names, hasOrder, columns) = ShapeOf(item, position);
        var values = Array.ConvertAll(names, name => TypedText.Cell(item, name));
        var texts = Array.ConvertAll(values, TypedText.Of);
        for (var index = 0; index < values.Length; index++)
        {
            if (LostUnits.IsSuspect(values[index]) && LostUnits.IsLiteral(item) && MayHaveUnit(columns, texts, index))
            {
                texts[index] = LostUnits.Read(values[index], $"The {names[index]} of item {position}");
            }
        }

        var cells = new TableRow(
            Numbers.TryParseDigits(TypedText.Of(TypedText.Cell(item, "Row")), out var number) ? number : 0,
            Array.ConvertAll(texts, text => new Cell(text))
        );

        // Import-Csv reads an unquoted 1,4 as the value 1 and the note 4.
        var next = columns.Value + 1;
        var mayBeCut =
            hasOrder
            && columns.CouldContinueValue(cells)
            && columns.IsForWords(next)
            && TypedText.Unwrap(values[columns.Value]) is string
            && Numbers.TryParseDigits(cells[next].Trim(), out _);
        return columns.Pick(cells, mayBeCut ? cells[next].Trim() : null);
    }

    // The value of a device's own action is never a bare time or volume, so an Int16 there is just a number.
    private static bool MayHaveUnit(SheetColumns columns, string[] texts, int column) =>
        column == columns.Value
            ? RowWords.All.Any(word => RowReader.IsAction(texts[columns.Action], word))
            : columns.IsForTimes(column);

    private static Shape ShapeOf(PSObject? item, int position)
    {
        string[] names = item is null ? [] : [.. TypedText.Columns(item).Where(name => !Added.Contains(name))];
        var hasOrder = item?.BaseObject is not Hashtable;
        if (_last is { } last && last.HasOrder == hasOrder && last.Names.SequenceEqual(names))
        {
            return last;
        }

        var columns = new SheetColumns(names, hasOrder);
        if (columns.Device < 0 || columns.Action < 0)
        {
            throw Require.Invalid(
                $"Item {position} is not a row: it has no Device or no Action. "
                    + "Pipe rows with At, Device, Action and Value, or give a file with -Path."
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

        return _last = new Shape(names, hasOrder, columns);
    }

    private sealed record Shape(string[] Names, bool HasOrder, SheetColumns Columns);
}
