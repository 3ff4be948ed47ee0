using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>Reads an object or a hash table as a row of a protocol.</summary>
internal static class PipedRow
{
    private static readonly string[] Columns = ["Row", "At", "Device", "Action", "Value", "Note"];

    public static ProtocolRow Read(PSObject? item, int position)
    {
        if (item?.BaseObject is ProtocolRow row)
        {
            return row;
        }

        var names = item is null ? [] : TypedText.Columns(item);
        bool Has(string column) => names.Contains(column, StringComparer.OrdinalIgnoreCase);
        if (!Has("Device") || !Has("Action"))
        {
            throw Require.Invalid(
                $"Item {position} is not a row: it has no Device or no Action. "
                    + "Pipe rows with At, Device, Action and Value, or give a file with -Path."
            );
        }

        // Times under another name, such as Time, would be passed over, and every row would run at once.
        if (!Has("At") && names.Except(Columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } other)
        {
            throw Require.Invalid(
                $"Item {position} has {Require.Quote(other)} but no At. "
                    + "Name its time At; an empty At runs the row as soon as the one above is confirmed."
            );
        }

        string Text(string column) => TypedText.Of(TypedText.Cell(item, column));
        return new ProtocolRow(
            Numbers.TryParseDigits(Text("Row"), out var number) ? number : 0,
            Text("At"),
            Text("Device"),
            Text("Action"),
            Text("Value"),
            Text("Note")
        )
        {
            // Import-Csv reads an unquoted 1,4 as the value 1 and the note 4.
            Neighbour =
                TypedText.Unwrap(TypedText.Cell(item, "Value")) is string
                && Numbers.TryParseDigits(Text("Note").Trim(), out _)
                    ? Text("Note").Trim()
                    : null,
        };
    }
}
