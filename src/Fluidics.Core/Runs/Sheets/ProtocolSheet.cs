using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>
/// The rows of a protocol, and what is wrong with them as text. A file with no usable header, or past a limit, throws
/// instead.
/// </summary>
internal sealed class ProtocolSheet
{
    public const int MaxRows = 250_000;
    public const int MaxMegabytes = 32;

    private readonly List<ProtocolProblem> _problems = [];
    private readonly SheetWarnings _warnings = new();
    private readonly Dictionary<string, string> _words = [];

    /// <param name="cells">
    /// Gives the rows as text, and adds the misshapen ones to the list. It is called again if the decimal mark matters.
    /// </param>
    private ProtocolSheet(
        string? path,
        Func<List<ProtocolProblem>, IEnumerable<(ProtocolRow Row, int Number)>> cells,
        char delimiter,
        bool keepsRows,
        CancellationToken cancel
    )
    {
        var times = () => cells([]).Where(raw => !raw.Row.IsLeftOut).Select(raw => CellText.Clean(raw.Row.At));
        (Path, KeepsRows) = (path, keepsRows);
        Each = Read(cells(_problems), new RowReader(new DecimalMark(times, delimiter), _problems), cancel);
        Rows = keepsRows ? [.. Each] : [];
        Each = keepsRows ? Rows : Each;
    }

    /// <summary>Null for rows that came from no file.</summary>
    public string? Path { get; }

    /// <summary>
    /// False for a sheet that is only checked, which then costs the same for each row however long it is.
    /// </summary>
    public bool KeepsRows { get; }

    public IReadOnlyList<ProtocolRow> Rows { get; }

    /// <summary>
    /// The rows, kept or not. Those that are not can be gone through once, and the count and the problems are whole
    /// only after that.
    /// </summary>
    public IEnumerable<ProtocolRow> Each { get; }

    public int RowCount { get; private set; }

    public IReadOnlyList<ProtocolProblem> Problems =>
        [.. _problems.Concat(_warnings.Problems).OrderBy(problem => problem.Row)];

    public static ProtocolSheet Load(string path, CancellationToken cancel = default) =>
        Load(path, keepsRows: true, cancel);

    public static ProtocolSheet Load(string path, bool keepsRows, CancellationToken cancel) =>
        Parse(TextFile.Read(path, MaxMegabytes), path, keepsRows, cancel);

    public static ProtocolSheet Parse(
        string text,
        string path,
        bool keepsRows = true,
        CancellationToken cancel = default
    )
    {
        var file = new SheetFile(new TableText(text, path));
        return new ProtocolSheet(
            path,
            problems => file.Rows(problems).Select(row => (row, row.Row)),
            file.Delimiter,
            keepsRows,
            cancel
        );
    }

    /// <summary>Rows keep their numbers unless two share one; then all count from 1.</summary>
    public static ProtocolSheet FromRows(IReadOnlyList<ProtocolRow> rows, CancellationToken cancel = default)
    {
        var seen = new HashSet<int>();
        var keepsNumbers = rows.All(row => row.Row > 0 && seen.Add(row.Row));
        return new ProtocolSheet(
            null,
            _ => rows.Select((row, index) => (row, keepsNumbers ? row.Row : index + 1)),
            ',',
            keepsRows: true,
            cancel
        );
    }

    public static string TooLong(string source) =>
        $"{source} has more than the limit of {Numbers.Format(MaxRows, "N0")} rows. "
        + "Split it, or run a shorter protocol with -Repeat.";

    private IEnumerable<ProtocolRow> Read(
        IEnumerable<(ProtocolRow Row, int Number)> cells,
        RowReader reader,
        CancellationToken cancel
    )
    {
        foreach (var (raw, number) in cells)
        {
            cancel.ThrowIfCancellationRequested();
            _warnings.Add(raw, number);
            if (!raw.IsLeftOut)
            {
                var row = Tidy(raw, number);
                reader.Read(row);
                RowCount++;
                yield return row;
            }
        }
    }

    private ProtocolRow Tidy(ProtocolRow row, int number) =>
        new(
            number,
            CellText.Clean(row.At),
            Word(row.Device),
            Word(row.Action),
            Word(row.Value),
            Printable.Of(row.Note).Trim()
        )
        {
            Timeout = CellText.Clean(row.Timeout),
            Neighbour = row.Neighbour,
        };

    // Devices, actions and values repeat, so rows share them.
    private string Word(string cell) =>
        _words.TryGetValue(cell, out var word) ? word : _words[cell] = CellText.Clean(cell);
}
