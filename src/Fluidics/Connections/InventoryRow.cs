using System.Collections;
using Fluidics.Files;

namespace Fluidics.Commands;

/// <summary>The cells of one row of an inventory, from a file or from the pipeline.</summary>
/// <param name="hasOrder">False for a hash table, of whose keys none is the first.</param>
internal sealed class InventoryRow(InventoryColumns columns, IReadOnlyList<string> cells, bool hasOrder = true)
{
    public static InventoryRow None { get; } = new(new InventoryColumns([]), []);

    /// <summary>Set for a row of a file.</summary>
    public DecimalMark? Mark { get; init; }

    public bool IsEmpty => cells.All(cell => cell.Length == 0);

    /// <summary>Whether the row begins with #, other than in a number or a name such as #1.</summary>
    public bool IsComment
    {
        get
        {
            if (!hasOrder || At(0) is not ['#', ..])
            {
                return false;
            }

            var standsAlone = cells.Skip(1).All(cell => cell.Length == 0);
            return standsAlone || (CellText.IsComment(At(0)) && At(0) is not ['#', >= '0' and <= '9', ..]);
        }
    }

    public bool IsDisabled => Cell("Enabled") is { } cell && CellText.YesOrNo(cell) == false;

    /// <summary>What to know the row by in a message.</summary>
    public string Title =>
        columns.Of("Name").Concat(columns.Of("Port")).Select(At).FirstOrDefault(cell => cell.Length > 0) is { } name
            ? $" ({Require.Quote(name).Trim('\'')})"
            : "";

    public static InventoryRow Piped(PSObject item)
    {
        var names = TypedText.Columns(item);
        if (names is [var joined] && joined.IndexOfAny([';', '\t', '|']) >= 0)
        {
            throw Require.Invalid(
                $"Its only column is {Require.Quote(joined)}. "
                    + "Give the file with -Path, or give Import-Csv the -Delimiter of the file."
            );
        }

        // In our own output, a property such as Device or Speed has a meaning of its own.
        if (item.TypeNames.Any(type => type.Contains("Fluidics.")))
        {
            names = Array.FindAll(names, name => InventoryColumns.ParameterOf(new ColumnName(name)) == name);
        }

        var columns = new InventoryColumns(names);
        if (columns.KnownCount == 0 && names.Length > 0 && item.BaseObject is PSCustomObject)
        {
            throw Require.Invalid(
                $"None of its columns, such as {Require.Quote(names[0])}, is named like a parameter. "
                    + "If the file has a title above its header, give the file with -Path."
            );
        }

        var cells = Array.ConvertAll(names, name => TextOf(TypedText.Cell(item, name)).Trim());
        return new InventoryRow(columns, cells, hasOrder: item.BaseObject is not Hashtable);
    }

    /// <summary>The cell for a parameter, with its column's unit. Null where it is empty or missing.</summary>
    public string? Cell(string parameter)
    {
        var filled = columns.Of(parameter).Where(index => At(index).Length > 0).ToList();
        if (filled.Count == 0)
        {
            return null;
        }

        // The very name wins over another name, since a row with both has always been read that way.
        var exact = filled.FindAll(index => columns.Names[index].Is(parameter));
        filled = exact.Count > 0 ? exact : filled;
        var first = filled[0];
        if (filled.FindAll(index => At(index) != At(first)) is [var other, ..])
        {
            throw Require.Invalid(
                $"The columns {Heading(first)} and {Heading(other)} both give {parameter}, and differ. Empty one."
            );
        }

        return columns.Names[first].WithUnit(At(first));
    }

    /// <summary>
    /// Refuses a filled column that is surely meant to count and would not, and tells of those that may be.
    /// </summary>
    /// <param name="isGiven">Whether the command line gives a parameter, so that no column is needed.</param>
    public List<string> Check(Func<string, bool> isGiven)
    {
        bool IsOpen(string? parameter) => parameter is not null && !isGiven(parameter) && !columns.Of(parameter).Any();

        var hasNoAddress = columns.Of("Type").Any(index => TypeNames.Find(At(index)) is { Addresses: null });
        var warnings = new List<string>();
        foreach (var index in columns.Spare.Where(index => At(index).Length > 0))
        {
            var name = columns.Names[index];
            if (InventoryColumns.MeantFor(name, At(index)) is var meant && IsOpen(meant))
            {
                throw Require.Invalid(
                    $"The column {Heading(index)} would be passed over. Name it {meant}, or leave it out."
                );
            }

            if (
                InventoryColumns.MayBeFor(name, At(index)) is var guess
                && IsOpen(guess)
                && !(guess == "Address" && hasNoAddress)
            )
            {
                warnings.Add($"The column {Heading(index)} is passed over. If it gives {guess}, name it so.");
            }
        }

        var address = isGiven("Address") ? null : Cell("Address");
        foreach (
            var index in columns
                .Of("Address")
                .Where(index => address is not null && At(index) is not "" && At(index) != address)
        )
        {
            warnings.Add($"The column {Heading(index)} is passed over where Address is filled.");
        }

        if (Cell("Enabled") is { } enabled && CellText.YesOrNo(enabled) is null)
        {
            warnings.Add($"Enabled {Require.Quote(enabled)} is neither yes nor no, so the row is connected.");
        }

        return warnings;
    }

    // An enum that has crossed a remote session is its number, and prints as its name.
    private static string TextOf(object? value) =>
        value is PSObject remote && remote.TypeNames.Contains("Deserialized.System.Enum")
            ? remote.ToString()
            : TypedText.Of(value);

    private string At(int index) => index < cells.Count ? cells[index] : "";

    private string Heading(int index) => Require.Quote(columns.Names[index].Text);
}
