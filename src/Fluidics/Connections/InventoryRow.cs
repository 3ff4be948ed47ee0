using Fluidics.Files;

namespace Fluidics.Commands;

/// <summary>The cells of one row of an inventory, from a file or from the pipeline.</summary>
/// <param name="hasOrder">False for a hash table, of whose keys none is the first.</param>
internal sealed class InventoryRow(InventoryColumns columns, IReadOnlyList<string> cells, bool hasOrder = true)
{
    public static InventoryRow None { get; } = new(new InventoryColumns(Array.Empty<string>()), []);

    /// <summary>Set where the delimiter of the row's file is known.</summary>
    public DecimalMark? Mark { get; init; }

    /// <summary>Whether the row holds nothing but units, once <see cref="TakeUnits"/> has looked.</summary>
    public bool IsUnits { get; private set; }

    /// <summary>Whether the row says Total, with nothing but numbers beside that.</summary>
    public bool LooksLikeTotals =>
        cells.Any(TableFrame.IsTotalWord)
        && columns.Known.All(index => TableFrame.IsTotalCell(At(index)))
        && columns.Of("Via").All(index => At(index).Length == 0)
        && !cells.Any(cell => TypeNames.Find(cell) is not null)
        && !IsComment;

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

    /// <summary>A row of a file, with its cells cleaned. A path keeps its spaces and dashes.</summary>
    public static InventoryRow Of(TableRow row, InventoryColumns columns, DecimalMark mark)
    {
        var paths = columns.Of("TracePath").ToList();
        var cells = row
            .Cells.Take(columns.Names.Count)
            .Select((cell, index) => paths.Contains(index) ? cell.Text.Trim() : CellText.Clean(cell.Text));
        return new InventoryRow(columns, [.. cells]) { Mark = mark };
    }

    /// <summary>The columns for the rows below this one. They are others if it gives units.</summary>
    public InventoryColumns TakeUnits()
    {
        string? UnitAt(int index) => columns.HasUnit(index) ? TableFrame.UnitIn(CellText.Clean(At(index))) : null;

        // Any word can be a name, so it takes one of these cells to show that the row is no device.
        var telling = columns.Of("Type").Concat(columns.Of("Address")).Concat(columns.Known.Where(columns.HasUnit));
        IsUnits =
            telling.Any(index => At(index).Length > 0)
            && !IsComment
            && columns.Known.All(index => TableFrame.IsFiller(CellText.Clean(At(index))) || UnitAt(index) is not null);
        return IsUnits ? columns.Over(UnitAt) : columns;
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

        var name = columns.Names[first];
        return name.Unit is null ? At(first) : name.WithUnit(CellText.Clean(At(first)));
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

    private string At(int index) => index < cells.Count ? cells[index] : "";

    private string Heading(int index) => Require.Quote(columns.Names[index].Text);
}
