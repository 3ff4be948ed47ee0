using System.Text.RegularExpressions;
using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>
/// Brings the cells of a row into their usual form, and refuses those that could mean two things. It needs no device.
/// </summary>
internal sealed class RowReader(DecimalMark mark, List<ProtocolProblem> problems)
{
    private static readonly ILookup<string, ActionKind> Kinds = DeviceFamily
        .All.SelectMany(family => family.Actions)
        .ToLookup(kind => kind.Name, StringComparer.OrdinalIgnoreCase);
    private static readonly Dictionary<string, string> Words = RowWords.All.ToDictionary(
        word => word,
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly Regex WholeWithZeros = new(@"\A([0-9]+)[.,]00?\z");
    private static readonly Regex ShortDecimal = new(@"\A[0-9]+,[0-9]\z");
    private static readonly Regex DayTime = new(
        @":[0-9]{2} ?[AP]\.?M\.?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    private readonly Dictionary<(string Action, string Value), bool> _fits = [];

    /// <summary>Whether the Action column knows this word.</summary>
    public static bool IsAction(string name) => Known(name) is not null;

    /// <summary>Whether a cell, as it stands in a file, is this action.</summary>
    public static bool IsAction(string cell, string action) => UsualName(CellText.Clean(cell)) == action;

    public void Read(ProtocolRow raw)
    {
        var (time, isAbsolute) = Check(raw, "At", static (reader, row) => reader.ReadTime(row.At));
        Check(raw, "Device", static (_, row) =>
            RowWords.NeedsNoDevice(UsualName(row.Action)) || row.Script is not null
                ? ""
                : RequireCell(row.Device, "The row names no device. Give one, or delete the row.")
        );
        Check(raw, "Action", static (_, row) =>
            RequireCell(row.Action, "The row has no action. Give one, or delete the row.")
        );
        var value = Check(raw, "Value", static (reader, row) => reader.ReadValue(UsualName(row.Action), row));
        if (raw.Timeout.Length > 0 && RowWords.TakesTimeout(UsualName(raw.Action)))
        {
            raw.Timeout = Check(raw, "Timeout", static (reader, row) => reader.ReadTimeout(row)) ?? "";
        }

        raw.Settle(time, isAbsolute, UsualName(raw.Action), value ?? raw.Value, hasBadValue: value is null);
    }

    private static string UsualName(string action) => Known(action) ?? action;

    // An action may have been typed in full-width letters, or with the full stop that a phone adds.
    private static string? Known(string action) =>
        Kinds[action].FirstOrDefault()?.Name
        ?? (
            Words.TryGetValue(action, out var word) ? word
            : CellText.Narrow(action).TrimEnd('.') is var plain && plain != action ? Known(plain)
            : null
        );

    private static string RequireCell(string cell, string problem) =>
        cell.Length > 0 ? cell : throw Require.Invalid(problem);

    private T? Check<T>(ProtocolRow row, string column, Func<RowReader, ProtocolRow, T> read)
    {
        try
        {
            return read(this, row);
        }
        catch (FluidException error)
        {
            problems.Add(new ProtocolProblem(row, column, error.Reason));
            return default;
        }
    }

    private (TimeSpan Time, bool IsAbsolute) ReadTime(string cell)
    {
        if (cell.Length == 0)
        {
            return (TimeSpan.Zero, false);
        }

        // Zero is the same in every unit.
        if (cell == "0")
        {
            return (TimeSpan.Zero, true);
        }

        if (CellText.IsFormula(cell))
        {
            throw Require.Invalid(
                $"The spreadsheet took {Require.Quote(cell)} for a formula. "
                    + "Format the column as Text, or type an apostrophe first, as in '+5s."
            );
        }

        if (cell.Contains(':') && (DayTime.IsMatch(cell) || CellText.IsDate(cell)))
        {
            throw Require.Invalid(
                $"{Require.Quote(cell)} is a time of day, and At counts from the start of the run. "
                    + "Format the column as Text, and write it like 90s or 00:01:30."
            );
        }

        var isRelative = cell[0] == '+';
        return (Durations.Parse(mark.Read(isRelative ? cell.Substring(1) : cell), "The time"), !isRelative);
    }

    private string ReadTimeout(ProtocolRow row) => mark.Read(row.Timeout);

    private string ReadValue(string action, ProtocolRow row)
    {
        var value = row.Value;
        if (RowWords.TakesText(action) || row.Script is not null)
        {
            return value;
        }

        if (action is RowWords.Dose or RowWords.Wait)
        {
            return ReadQuantity(row);
        }

        if (CellText.IsDate(value))
        {
            throw Require.Invalid(
                $"{Require.Quote(value)} is a date: a spreadsheet turns a list such as 1-4 into one. "
                    + "Format the column as Text and type the value again, or write 1 2 3 4."
            );
        }

        if (
            value is [.., >= '0' and <= '9']
            && row.Neighbour is [>= '0' and <= '9', ..]
            && $"{value},{row.Neighbour}" is var joined
            && (Fits(action, joined) || Fits(action, DecimalMark.ToPoints(joined)))
        )
        {
            throw MayBeCut(joined);
        }

        // 1 200 is one number only for an action that cannot take two.
        var whole = DecimalMark.WithoutThousands(DecimalMark.WithoutSpaces(value));
        if (whole != value && !Fits(action, value) && Fits(action, DecimalMark.ToPoints(whole)))
        {
            value = whole;
        }

        // The action decides what a comma is: 1,4 is two valves, but one pressure.
        if (value.IndexOfAny(['.', ',']) < 0)
        {
            return value;
        }

        var pointed = DecimalMark.ToPoints(value);
        if (Fits(action, pointed))
        {
            mark.RequireClear(value);
            return pointed;
        }

        if (Fits(action, value))
        {
            return mark.Mark == ',' && ShortDecimal.IsMatch(value) && Fits(action, value + "0")
                ? throw Require.Invalid(
                    $"{Require.Quote(value)} could have been {value}0: with decimal commas, a spreadsheet "
                        + $"drops the last zero. Write {value.Replace(',', ' ')} or {value.Replace(',', ' ')}0."
                )
                : value;
        }

        return WholeWithZeros.Match(value) is { Success: true } zeros && (value.Contains('.') || mark.Mark == ',')
            ? zeros.Groups[1].Value
            : value;
    }

    private static FluidException MayBeCut(string joined) =>
        Require.Invalid(
            $"{Require.Quote(joined)} could be one value, or a value and the next cell. "
                + "Put the value in double quotes, or begin the next cell with a word."
        );

    /// <summary>
    /// A time or a volume ends in its unit, so a last digit shows that a decimal comma may have cut it.
    /// </summary>
    private string ReadQuantity(ProtocolRow row)
    {
        if (
            row.Value is [.., >= '0' and <= '9']
            && !row.Value.Contains(':')
            && row.Neighbour is [>= '0' and <= '9', ..]
        )
        {
            throw MayBeCut($"{row.Value},{row.Neighbour}");
        }

        return mark.Read(row.Value);
    }

    private bool Fits(string action, string value) =>
        _fits.TryGetValue((action, value), out var fits)
            ? fits
            : _fits[(action, value)] = Kinds[action]
                .Any(kind =>
                {
                    try
                    {
                        kind.Parse(value, Labels.None);
                        return true;
                    }
                    catch (FluidException)
                    {
                        return false;
                    }
                });
}
