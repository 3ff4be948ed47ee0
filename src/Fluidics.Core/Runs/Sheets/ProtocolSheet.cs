using System.Security.Cryptography;
using System.Text;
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
    private readonly bool _mayRepeatNumbers;
    private string? _fingerprint;

    /// <param name="cells">
    /// Gives the rows as text, and adds the misshapen ones to the list. It is called again if the decimal mark matters.
    /// </param>
    private ProtocolSheet(
        string? path,
        Func<List<ProtocolProblem>, IEnumerable<(ProtocolRow Row, int Number)>> cells,
        char delimiter,
        bool keepsRows,
        bool mayRepeatNumbers,
        CancellationToken cancel
    )
    {
        var times = () => cells([]).Where(raw => !raw.Row.IsLeftOut).SelectMany(raw => QuantitiesOf(raw.Row));
        (Path, KeepsRows, _mayRepeatNumbers) = (path, keepsRows, mayRepeatNumbers);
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

    public IReadOnlyList<ProtocolProblem> Problems => InOrder(_problems.Concat(_warnings.Problems));

    /// <summary>
    /// The same for two protocols whose rows do the same. Notes, comments and the names of files do not count.
    /// </summary>
    public string Fingerprint => _fingerprint ??= Hash(Rows);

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
            mayRepeatNumbers: false,
            cancel
        );
    }

    /// <summary>The rows of a file once for each item. See <see cref="SheetCopies"/>.</summary>
    public static ProtocolSheet LoadForEach(
        string path,
        IReadOnlyList<Lazy<IReadOnlyDictionary<string, string>>> items,
        CancellationToken cancel
    )
    {
        var file = new SheetFile(new TableText(TextFile.Read(path, MaxMegabytes), path));
        var copies = new SheetCopies(file, path, items);
        return new ProtocolSheet(
            path,
            problems => copies.Rows(problems).Select(row => (row, row.Row)),
            file.Delimiter,
            keepsRows: true,
            mayRepeatNumbers: true,
            cancel
        );
    }

    /// <summary>Rows keep their numbers unless two share one; then all count from 1.</summary>
    /// <param name="isMethod">
    /// Keeps the numbers all the same, for rows that were put together on purpose. One with none takes its place.
    /// </param>
    public static ProtocolSheet FromRows(
        IReadOnlyList<ProtocolRow> rows,
        bool isMethod = false,
        CancellationToken cancel = default
    )
    {
        var seen = new HashSet<int>();
        isMethod |= rows.Any(row => row.KeepsNumber);
        var keepsNumbers = isMethod || rows.All(row => row.Row > 0 && seen.Add(row.Row));
        return new ProtocolSheet(
            null,
            _ => rows.Select((row, index) => (row, keepsNumbers && row.Row > 0 ? row.Row : index + 1)),
            ',',
            keepsRows: true,
            isMethod,
            cancel
        );
    }

    /// <summary>
    /// One row in its usual form, with no number yet. It throws for cells that could mean two things.
    /// </summary>
    public static ProtocolRow ReadAlone(ProtocolRow row)
    {
        var sheet = new ProtocolSheet(null, _ => [(row, 0)], ',', keepsRows: true, mayRepeatNumbers: true, default);
        return sheet.Problems is [var problem, ..] ? throw Require.Invalid(problem.Message) : sheet.Rows[0];
    }

    public static string TooLong(string source) =>
        $"{source} has more than the limit of {Numbers.Format(MaxRows, "N0")} rows. "
        + "Split it, or run a shorter protocol with -Repeat.";

    /// <summary>Problems in the order of their rows. What is wrong in every copy of a row is said once.</summary>
    public IReadOnlyList<ProtocolProblem> InOrder(IEnumerable<ProtocolProblem> problems)
    {
        ProtocolProblem[] ordered =
        [
            .. _mayRepeatNumbers
                ? problems
                    .OrderBy(problem => problem.Index)
                    .GroupBy(problem => (problem.Source, problem.Row, problem.Message), (_, same) => same.First())
                : problems.OrderBy(problem => problem.Row),
        ];
        Array.ForEach(ordered, problem => problem.Source ??= Path);
        return ordered;
    }

    /// <summary>The cells that show which decimal mark the sheet uses.</summary>
    private static string[] QuantitiesOf(ProtocolRow row) =>
        RowReader.IsAction(row.Action, RowWords.Dose) || RowReader.IsAction(row.Action, RowWords.Wait)
            ? [CellText.Clean(row.At), CellText.Clean(row.Value)]
            : [CellText.Clean(row.At)];

    private static string Hash(IEnumerable<ProtocolRow> rows)
    {
        using var hash = SHA256.Create();
        var text = string.Concat(
            rows.Select(row => $"{row.At}\0{row.Device.ToUpperInvariant()}\0{row.Action}\0{row.Value}\0")
        );
        return BitConverter.ToString(hash.ComputeHash(Encoding.UTF8.GetBytes(text)), 0, 16).Replace("-", "");
    }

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
            Printable.Of(row.Note.TrimEnd('\0')).Trim()
        )
        {
            Timeout = CellText.Clean(row.Timeout),
            Neighbour = row.Neighbour,
            Source = row.Source,
            Index = RowCount + 1,
            KeepsNumber = _mayRepeatNumbers,
            Script = row.Script,
        };

    // Devices, actions and values repeat, so rows share them.
    private string Word(string cell) =>
        _words.TryGetValue(cell, out var word) ? word : _words[cell] = CellText.Clean(cell);
}
