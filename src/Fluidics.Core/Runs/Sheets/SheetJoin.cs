namespace Fluidics.Runs;

/// <summary>Joins sheets into one method, so that the times of each still count from its own beginning.</summary>
internal static class SheetJoin
{
    /// <summary>A Section row to go above a row. It takes that row's number.</summary>
    public static ProtocolRow Heading(ProtocolRow first, string name) =>
        new(first.Row, "", "", RowWords.Section, name) { Source = first.Source, KeepsNumber = true };

    /// <summary>The rows of a file, under a section of its name unless it begins with one of its own.</summary>
    public static IEnumerable<ProtocolRow> UnderHeading(ProtocolSheet sheet) =>
        sheet.Rows is [{ Action: not RowWords.Section } first, ..]
            ? sheet.Rows.Prepend(Heading(first, Path.GetFileNameWithoutExtension(sheet.Path)))
            : sheet.Rows;
}
