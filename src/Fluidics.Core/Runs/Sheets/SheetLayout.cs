namespace Fluidics.Runs;

/// <summary>Where a sheet's header is, what parts its cells, and which column is which.</summary>
internal sealed class SheetLayout
{
    private const int SearchedRows = 100;
    private const int SearchedLength = 100_000;
    private static readonly string[] Required = ["At", "Device", "Action", "Value"];

    private readonly string[] _names;

    private SheetLayout(char delimiter, SheetRecord header)
    {
        (Delimiter, HeaderRow, _names) = (
            delimiter,
            header.Row,
            [.. header.Cells.Select(cell => CellText.Clean(cell.Text))]
        );
        (At, Device, Action, Value, Note) = (
            IndexOf("At"),
            IndexOf("Device"),
            IndexOf("Action"),
            IndexOf("Value"),
            IndexOf("Note")
        );
        Note = Note < 0 ? IndexOf("Notes") : Note;
    }

    public char Delimiter { get; }

    public int HeaderRow { get; }

    public int At { get; }

    public int Device { get; }

    public int Action { get; }

    public int Value { get; }

    /// <summary>Negative where the sheet has none.</summary>
    public int Note { get; }

    /// <summary>How many cells the header has, named or not.</summary>
    public int Width => _names.Length;

    private string[] Missing => [.. Required.Where(name => IndexOf(name) < 0)];

    public static SheetLayout Find(string text, string source)
    {
        var top = text.Substring(0, Math.Min(text.Length, SearchedLength));
        var best = ",;\t|"
            .SelectMany(delimiter => Candidates(top, delimiter))
            .OrderBy(layout => layout.Missing.Length)
            .ThenBy(layout => layout.HeaderRow)
            .FirstOrDefault();
        var problem = best switch
        {
            null
            or { Missing.Length: > 2 }
                when top.StartsWith("PK\u0003\u0004", StringComparison.Ordinal) || top.Contains('\0') =>
                ": this is a workbook or another file that is not text. Save the sheet as CSV.",
            null or { Missing.Length: > 2 } => $": none of the first {SearchedRows} rows is a header. "
                + "Name the columns At, Device, Action, Value and, if wanted, Note.",
            { Missing: [_, ..] missing } =>
                $", row {best.HeaderRow}: the header has no column {string.Join(" or ", missing)}. "
                    + "Name the columns At, Device, Action, Value and, if wanted, Note.",
            _ when Required.FirstOrDefault(name => best._names.Count(other => Same(name, other)) > 1) is { } twice =>
                $", row {best.HeaderRow}: two columns are named {twice}. Rename or delete one.",
            _ => null,
        };
        return problem is null ? best! : throw new FluidException(FluidError.InvalidFile, source + problem);
    }

    /// <summary>Whether a row repeats the header, as where two sheets were joined.</summary>
    public static bool IsHeader(ProtocolRow row) =>
        Same(row.At, "At") && Same(row.Device, "Device") && Same(row.Action, "Action") && Same(row.Value, "Value");

    /// <summary>Whether a column holds something other than the four that decide what is sent.</summary>
    public bool IsRemark(int column) => column != At && column != Device && column != Action && column != Value;

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<SheetLayout> Candidates(string text, char delimiter)
    {
        var reader = new DelimitedText(text, delimiter);
        while (reader.Read() is { Row: <= SearchedRows } record)
        {
            yield return new SheetLayout(delimiter, record);
        }
    }

    private int IndexOf(string name) => Array.FindIndex(_names, other => Same(name, other));
}
