using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>
/// A column that a protocol does not have. It is ignored, but not in silence if its name or a cell looks like an order.
/// </summary>
internal sealed class SpareColumn
{
    private static readonly HashSet<string> RemarkWords =
    [
        .. "NOTE COMMENT REMARK DESCRIPTION INFO LABEL NAME TITLE TEXT PURPOSE REASON".Split(' '),
    ];

    private static readonly HashSet<string> OrderWords =
    [
        .. "AT TIME DURATION WAIT DELAY PAUSE HOLD FOR UNTIL AFTER START END STOP INTERVAL EVERY INCUBATION".Split(' '),
        .. "REPEAT REPETITION REPS LOOP CYCLES ITERATIONS COUNT GOTO IF WHEN CONDITION TIMEOUT".Split(' '),
        .. "ENABLE ENABLED DISABLE DISABLED ACTIVE INACTIVE SKIP USE INCLUDE EXCLUDE IGNORE EXECUTE".Split(' '),
        .. "VOLUME VOL AMOUNT DOSE FLOW FLOWRATE RATE SPEED PRESSURE DIRECTION UNIT".Split(' '),
        .. "LENGTH OMIT MILLIBAR MICROLITER MICROLITRE MILLILITER MILLILITRE".Split(' '),
        .. "DEVICE ACTION VALUE COMMAND VALVE POSITION CHANNEL STATE MODE".Split(' '),
    ];

    private static readonly HashSet<string> LeaveOutWords = new(
        "disable disabled inactive skip skipped omit ignore".Split(' '),
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly string[] OftenMistyped = ["Duration", "Enabled", "Timeout"];

    private readonly ColumnName _name;
    private readonly bool _isNamedAsOrder;

    public SpareColumn(int index, ColumnName name)
    {
        bool IsAmong(HashSet<string> words) =>
            name.Words.Any(word => words.Contains(word) || words.Contains(word.TrimEnd('S')));

        (Index, _name) = (index, name);
        IsRemark = IsAmong(RemarkWords);
        _isNamedAsOrder =
            name.Unit is not null
            || TableFrame.UnitIn(name.Text) is not null
            || IsAmong(OrderWords)
            || OftenMistyped.Any(meant => Spelling.IsSlip(name.Key, meant));
        var title = name.Text.Length > 0 ? $"The column {Require.Quote(name.Text)}" : $"Column {index + 1}";
        Warning = new SheetWarning(
            name.Text.Length <= 40 ? name.Text : "",
            $"{title} is ignored: only At, Device, Action, Value, Enabled and Timeout act. "
                + "Say what it means in those, such as with a later row that ends the action, "
                + "or add 'note' to its name."
        );
    }

    public int Index { get; }

    /// <summary>Whether its name says that it holds words for people.</summary>
    public bool IsRemark { get; }

    public SheetWarning Warning { get; }

    public bool SeemsToAct(TableRow row)
    {
        if (IsRemark || CellText.Clean(row[Index]) is not { Length: > 0 } cell)
        {
            return false;
        }

        return _isNamedAsOrder || (char.IsLetter(cell[0]) ? IsOrder(cell) : IsOrderingNumber(cell));
    }

    // A column with no name may hold a step that was typed beside the table.
    private bool IsOrder(string word) =>
        CellText.YesOrNo(word) == false
        || LeaveOutWords.Contains(word)
        || (_name.Text.Length == 0 && RowReader.IsAction(word));

    // Under Run, any other number is the number of a run.
    private bool IsOrderingNumber(string cell) => Durations.IsDuration(cell) || (_name.Key == "RUN" && cell == "0");
}
