using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Which column is which, under a sheet's header or among the properties of a piped row.</summary>
internal sealed class SheetColumns
{
    private static readonly string[] Required = ["At", "Device", "Action", "Value"];
    private static readonly string[] TimeKeys =
    [
        "AT",
        "TIME",
        "T",
        "START",
        "STARTTIME",
        "ELAPSED",
        "ELAPSEDTIME",
        "WHEN",
    ];

    private static readonly SheetWarning StrayStep = new(
        "",
        "The row looks like a step, but its cells are not under At, Device and Action, so it does not run. "
            + "Move them there, or begin the row with #."
    );

    private static readonly SheetWarning[] UnitsRow =
    [
        new("", "The row is taken for the units of the columns, and not for a step. A heading can hold one: At (s)."),
    ];
    private static readonly SheetWarning[] TotalsRow =
    [
        new("", "The row is taken for totals, and not for a step. To leave it out without a word, begin it with #."),
    ];

    private readonly ColumnName[] _names;
    private readonly int _at;
    private readonly int _note;
    private readonly int _enabled;
    private readonly int _timeout;
    private readonly int _first;
    private readonly TableRow? _units;
    private SpareColumn[]? _spare;

    /// <param name="hasOrder">False for the keys of a hash table, of which none is the first.</param>
    public SheetColumns(IEnumerable<string> headings, bool hasOrder = true)
        : this([.. headings.Select(heading => new ColumnName(heading))], hasOrder, units: null) { }

    private SheetColumns(ColumnName[] names, bool hasOrder, TableRow? units)
    {
        (_names, _units, HasOrder) = (names, units, hasOrder);
        _at = IndexOf("At");
        Device = IndexOf("Device");
        Action = IndexOf("Action");
        Value = IndexOf("Value");
        _note = IndexOf("Note");
        _enabled = IndexOf("Enabled");
        _timeout = IndexOf("Timeout");
        _first = hasOrder ? 0 : _at;
    }

    public bool HasOrder { get; }

    /// <summary>Negative where there is no such column, like the other places.</summary>
    public int Device { get; }

    public int Action { get; }

    public int Value { get; }

    public bool IsForTimes(int column) => column == _at || column == _timeout;

    /// <summary>How many cells the header has, named or not.</summary>
    public int Width => _names.Length;

    public string[] Missing => [.. Required.Where(name => IndexOf(name) < 0)];

    /// <summary>A needed column that is there twice.</summary>
    public string? Doubled => Array.Find(Required, name => Find(name).Length > 1);

    /// <summary>How many of the needed columns have their very name.</summary>
    public int ExactNames => Required.Count(name => _names.Any(column => column.Is(name)));

    public IEnumerable<string> SpareNames => Spare.Select(column => _names[column.Index].Text);

    private SpareColumn[] Spare =>
        _spare ??= [
            .. Enumerable.Range(0, Width).Where(IsSpare).Select(index => new SpareColumn(index, _names[index])),
        ];

    // The columns of which a step fills at least one.
    private int[] Acting => [_at, Device, Action, Value, _timeout];

    /// <summary>
    /// The columns that hold from the first row under the header on. They are others if that row gives units.
    /// </summary>
    public SheetColumns From(TableRow first)
    {
        var filled = Acting.Where(column => Clean(first, column).Length > 0).ToList();
        bool Fits(int column) =>
            TableFrame.IsFiller(Clean(first, column))
            || (column != Device && column != Action && TableFrame.UnitIn(Clean(first, column)) is not null);
        if (filled.Count == 0 || !filled.TrueForAll(Fits))
        {
            return this;
        }

        // A pressure is the only value that is a bare number with a unit.
        if (TableFrame.UnitIn(Clean(first, Value))?.ToUpperInvariant() is "BAR" or "PSI" or "PA" or "KPA" or "%")
        {
            throw Require.Invalid(
                $"The unit under Value is {Require.Quote(Clean(first, Value))}, and a Pressure is in millibar. "
                    + "Convert the values, and write mbar."
            );
        }

        var names = _names.Select(
            (name, column) => IsForTimes(column) ? name.Over(TableFrame.UnitIn(Clean(first, column))) : name
        );
        return new SheetColumns([.. names], HasOrder, first);
    }

    /// <summary>Whether a row is a comment, or has nothing in the columns that make a step.</summary>
    public bool IsBlank(TableRow row) => IsComment(row) || Acting.All(column => Clean(row, column).Length == 0);

    public bool Acts(int column) => Acting.Contains(column);

    /// <summary>Whether a row holds the units or the totals of the table.</summary>
    public bool IsFrame(TableRow row) => ReferenceEquals(row, _units) || IsTotals(row);

    /// <summary>The cells of a row that may hold a number with a fraction.</summary>
    public string[] QuantitiesOf(TableRow row) =>
        [Time(row, _at), Time(row, _timeout), RowWords.TakesText(Clean(row, Action)) ? "" : Clean(row, Value)];

    /// <summary>Whether a column has no name, or one that promises words and not numbers.</summary>
    public bool IsForWords(int column) =>
        column == _note
        || column >= Width
        || _names[column].Text.Length == 0
        || (IsSpare(column) && Spare.First(spare => spare.Index == column).IsRemark);

    /// <summary>Whether a row's cell after Value could be the rest of a value that a comma has cut.</summary>
    public bool CouldContinueValue(TableRow row)
    {
        var next = Value + 1;
        if (Value < 0 || row[next].Length == 0 || next == _at || next == Device || next == Action)
        {
            return false;
        }

        return next == _enabled
            ? CellText.YesOrNo(Clean(row, next)) is null
            : next != _timeout || !Durations.IsDuration(DecimalMark.ToPoints(Time(row, next)));
    }

    /// <summary>Whether a row is a comment, or a step that has been turned into one.</summary>
    public bool IsComment(TableRow row)
    {
        var (at, first) = (Clean(row, _at), Clean(row, _first));
        if (at is not ['#', ..] && first is not ['#', ..])
        {
            return false;
        }

        if (at.Length > 0 && at.All(c => c == '#') && Clean(row, Action).Length == 0)
        {
            return true;
        }

        // In a first column of notes or step numbers, a # may be part of the text.
        var isFreeText = _first == _note || IsSpare(_first);
        return CellText.IsComment(at) || (CellText.IsComment(first) && !(isFreeText && MayBeStep(row)));
    }

    /// <summary>Whether a row that will not run, such as one above the header, reads like one that should.</summary>
    public bool LooksLikeStep(TableRow row)
    {
        if (Clean(row, 0) is ['#', ..])
        {
            return false;
        }

        var words = row.Cells.SelectMany(cell => cell.Text.Split(TableText.Delimiters)).Select(CellText.Clean);
        var filled = words.Where(word => word.Length > 0).ToList();
        var isInPlace = RowReader.IsAction(Clean(row, Action)) && Clean(row, Device).Length > 0;
        var isInOneCell =
            filled is [var only]
            && only.Split(' ') is [var at, _, var action, ..]
            && IsTime(at)
            && RowReader.IsAction(action);
        return isInPlace || isInOneCell || (filled.Count >= 3 && filled.Any(RowReader.IsAction) && filled.Any(IsTime));
    }

    /// <summary>A row's cells as text, with what there is to say about those that are not used.</summary>
    public ProtocolRow Pick(TableRow row, string? neighbour)
    {
        var enabled = Clean(row, _enabled);
        if (IsComment(row) || CellText.YesOrNo(enabled) == false || RepeatsHeader(row))
        {
            return new ProtocolRow(row.Row, "", "", "", "") { IsLeftOut = true };
        }

        if (IsFrame(row))
        {
            var warnings = ReferenceEquals(row, _units) ? UnitsRow : TotalsRow;
            return new ProtocolRow(row.Row, "", "", "", "") { IsLeftOut = true, Warnings = warnings };
        }

        var at = Time(row, _at);
        var isEmpty =
            at.Length == 0
            && Clean(row, Device).Length == 0
            && Clean(row, Action).Length == 0
            && Clean(row, Value).Length == 0;
        return new ProtocolRow(row.Row, at, row[Device], row[Action], row[Value], row[_note])
        {
            Timeout = Time(row, _timeout),
            Neighbour = neighbour,
            IsLeftOut = isEmpty,
            Warnings = WarningsOf(row, enabled, isEmpty),
        };
    }

    private static string Clean(TableRow row, int column) => CellText.Clean(row[column]);

    private static bool IsTime(string cell) => Durations.IsDuration(DecimalMark.ToPoints(cell.TrimStart('+', ' ')));

    private List<SheetWarning>? WarningsOf(TableRow row, string enabled, bool isEmpty)
    {
        List<SheetWarning>? warnings = null;
        void Warn(SheetWarning warning) => (warnings ??= []).Add(warning);

        // A row costs what its own cells do, however wide the header is.
        for (var index = 0; index < Spare.Length && Spare[index].Index < row.Cells.Count; index++)
        {
            if (Spare[index].SeemsToAct(row))
            {
                Warn(Spare[index].Warning);
            }
        }

        if (isEmpty)
        {
            if (LooksLikeStep(row))
            {
                Warn(StrayStep);
            }

            return warnings;
        }

        if (enabled.Length > 0 && CellText.YesOrNo(enabled) is null)
        {
            Warn(
                new(
                    "Enabled",
                    $"{Require.Quote(enabled)} is neither yes nor no, so the row runs. Write no to leave it out."
                )
            );
        }

        if (_first != _at && CellText.IsComment(Clean(row, _first)))
        {
            Warn(new("", "The row begins with # and runs all the same. To leave it out, put the # in its At cell."));
        }

        return warnings;
    }

    private bool MayBeStep(TableRow row) =>
        RowReader.IsAction(Clean(row, Action))
        || IsTime(Time(row, _at))
        || (Clean(row, _at).Length == 0 && Clean(row, Device).Length > 0);

    // No action is a number, so no step has only such cells.
    private bool IsTotals(TableRow row) =>
        !RowReader.IsAction(row[Action])
        && row.Cells.Any(cell => TableFrame.IsTotalWord(cell.Text))
        && Acting.All(column => TableFrame.IsTotalCell(Clean(row, column)))
        && !IsBlank(row)
        && !LooksLikeStep(row);

    private bool RepeatsHeader(TableRow row) =>
        _names[Action].Is(Clean(row, Action)) && _names[Device].Is(Clean(row, Device));

    private string Time(TableRow row, int column) => column < 0 ? "" : _names[column].WithUnit(Clean(row, column));

    private bool IsSpare(int column) =>
        column != _at
        && column != Device
        && column != Action
        && column != Value
        && column != _note
        && column != _enabled
        && column != _timeout;

    private int IndexOf(string name) => Find(name) is [var first, ..] ? first : -1;

    // The very name wins over another spelling, which is then a spare column.
    private int[] Find(string name)
    {
        int[] Where(Func<ColumnName, bool> fits) => [.. Enumerable.Range(0, Width).Where(index => fits(_names[index]))];

        var key = name.ToUpperInvariant();
        return Where(column => column.Is(name)) is [_, ..] exact
            ? exact
            : Where(column =>
                name switch
                {
                    "At" => TimeKeys.Contains(column.Key),
                    "Timeout" => column.Key == key,
                    "Note" => column.Key is "NOTE" or "NOTES",
                    _ => column.Key == key && column.Unit is null,
                }
            );
    }
}
