using System.Collections;
using Fluidics.Files;

namespace Fluidics.Commands;

/// <summary>Reads the objects and hash tables of one pipeline as the rows of an inventory.</summary>
internal sealed class PipedInventory
{
    private string[]? _names;
    private JoinedColumn? _joined;
    private InventoryColumns _columns = new(Array.Empty<string>());
    private FluidException? _badUnits;

    /// <summary>What the rows so far give cause for.</summary>
    public HashSet<string> Warnings { get; } = [];

    public InventoryRow Read(PSObject item)
    {
        var names = TypedText.Columns(item);

        // In our own output, a property such as Device or Speed has a meaning of its own.
        if (item.TypeNames.Any(type => type.Contains("Fluidics.")))
        {
            names = Array.FindAll(names, name => InventoryColumns.ParameterOf(new ColumnName(name)) == name);
        }

        if (_names?.SequenceEqual(names) != true)
        {
            (_names, _joined, _badUnits) = (names, JoinedColumn.Among(names), null);
            _columns = new InventoryColumns(_joined?.Headings ?? names);
        }

        if (_columns.KnownCount == 0 && names.Length > 0 && (item.BaseObject is PSCustomObject || _joined is not null))
        {
            throw Require.Invalid(
                $"None of its columns, such as {Require.Quote(names[0])}, is named like a parameter. "
                    + "If the file has a title above its header, give the file with -Path."
            );
        }

        var cells = Array.ConvertAll(names, name => TextOf(TypedText.Cell(item, name)));
        var row = _joined is null
            ? new InventoryRow(
                _columns,
                Array.ConvertAll(cells, cell => cell.Trim()),
                hasOrder: item.BaseObject is not Hashtable
            )
            : Split(_joined, cells[0]);
        Warnings.UnionWith(PipedWarnings.For(cells, _joined is not null));
        TakeUnits(row);
        return _badUnits is null ? row : throw _badUnits;
    }

    // An enum that has crossed a remote session is its number, and prints as its name.
    private static string TextOf(object? value) =>
        value is PSObject remote && remote.TypeNames.Contains("Deserialized.System.Enum")
            ? remote.ToString()
            : TypedText.Of(value);

    // A doubtful unit is a fault of every row under it.
    private void TakeUnits(InventoryRow row)
    {
        try
        {
            _columns = row.TakeUnits();
        }
        catch (FluidException error)
        {
            _badUnits = error;
        }
    }

    private InventoryRow Split(JoinedColumn joined, string text)
    {
        var last = _columns.Names.Count - 1;
        InventoryRow Of(TableRow row) => InventoryRow.Of(row, _columns, new DecimalMark(() => [], joined.Delimiter));

        return Of(joined.Split(text, row => Of(row).IsComment, row => _columns.CouldGoOn(last, row[last].Trim())));
    }
}
