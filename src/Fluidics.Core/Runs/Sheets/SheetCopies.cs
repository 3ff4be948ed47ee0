using System.Text.RegularExpressions;
using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Gives the rows of a sheet once for each of some items, with the names in braces filled in.</summary>
/// <param name="items">The values of each item by name, in any letter case.</param>
internal sealed class SheetCopies(
    SheetFile file,
    string path,
    IReadOnlyList<Lazy<IReadOnlyDictionary<string, string>>> items
)
{
    private static readonly Regex Placeholder = new(@"\{\{|\}\}|\{([^{}]+)\}");

    /// <inheritdoc cref="SheetFile.Rows(List{ProtocolProblem})"/>
    public IEnumerable<ProtocolRow> Rows(List<ProtocolProblem> problems)
    {
        // Rows that only an item can turn off or on are counted as they come.
        var certain = file.Rows([]).Count(row => !row.IsLeftOut && row.Warnings?.Any(IsAboutEnabled) != true);
        var (cells, count) = (file.Split().ToList(), 0L);
        RequireRoom((long)certain * items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            var (number, isBegun) = (index + 1, false);
            foreach (var row in file.Rows(cells, problems, template => Fill(template, number)))
            {
                if (!isBegun && !row.IsLeftOut && !RowReader.IsAction(row.Action, RowWords.Section))
                {
                    count++;
                    yield return SheetJoin.Heading(row, $"{Path.GetFileNameWithoutExtension(path)} {number}");
                }

                isBegun |= !row.IsLeftOut;
                RequireRoom(count += row.IsLeftOut ? 0 : 1);
                yield return row;
            }
        }
    }

    private static bool IsAboutEnabled(SheetWarning warning) => warning.Column == "Enabled";

    private void RequireRoom(long rows)
    {
        if (rows > ProtocolSheet.MaxRows)
        {
            throw new FluidException(
                FluidError.InvalidFile,
                ProtocolSheet.TooLong($"{path}, once for each of {Numbers.Format(items.Count, "N0")} items,")
            );
        }
    }

    // What is filled in is one cell, whatever commas it holds.
    private TableRow Fill(TableRow row, int number) =>
        row with
        {
            Cells =
            [
                .. row.Cells.Select(cell =>
                    cell.Text.IndexOfAny(['{', '}']) < 0
                        ? cell
                        : new Cell(Placeholder.Replace(cell.Text, match => ValueOf(match, row, number)), IsQuoted: true)
                ),
            ],
        };

    private string ValueOf(Match match, TableRow row, int number)
    {
        var (item, name) = (items[number - 1].Value, match.Groups[1].Value.Trim());
        return !match.Groups[1].Success ? match.Value.Substring(1)
            : item.TryGetValue(name, out var value) ? value
            : throw new FluidException(
                FluidError.InvalidFile,
                $"{path}, row {row.Row}: item {number} has no {Require.Quote(name)}. "
                    + "It has "
                    + $"{string.Join(", ", item.Keys.Take(20).Select(Printable.Of).DefaultIfEmpty("no names"))}. "
                    + "For a brace that is text, write it twice."
            );
    }
}
