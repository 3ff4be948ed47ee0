using System.Text.RegularExpressions;
using Fluidics.Files;
using Fluidics.Lines;

namespace Fluidics.Commands;

/// <summary>
/// The values for one connection, from the command line or else from a row. PowerShell silently drops or bends a cell
/// that does not fit its parameter, so cells are read here. An empty one means the default.
/// </summary>
internal sealed class ConnectionRow(InventoryRow row, string[] onCommandLine)
{
    private static readonly Regex Grouped = new(@"\A[1-9][0-9]{0,2}(?:[., '][0-9]{3})+\z");

    /// <summary>False for a spreadsheet's empty row, a comment, a row that is not enabled, units and totals.</summary>
    public bool IsToConnect =>
        !row.IsComment && !row.IsDisabled && (!row.IsEmpty || IsGiven("Port") || IsGiven("Via")) && Frame is null;

    /// <summary>
    /// The warning for a row of units or totals. Where the command line gives the type, Total could name a device.
    /// </summary>
    public string? Frame =>
        row.IsUnits ? "It is taken for the units of the columns, and not for a device."
        : row.LooksLikeTotals && !IsGiven("Type") && !IsGiven("Via")
            ? "It is taken for totals, and not for a device."
        : null;

    public List<string> Check() => row.Check(IsGiven);

    /// <summary>For a parameter that takes any text, where what PowerShell bound can be trusted.</summary>
    public string? Text(string name, object? bound)
    {
        var text = TypedText.Of(bound).Trim();
        var mustBeFilled = name is "Address" or "Port" or "Via" or "SerialNumber" && IsGiven(name);
        return text.Length > 0 ? text
            : mustBeFilled
                ? throw Require.Invalid($"{name} is empty or $null. Check the variable, or leave -{name} out.")
            : Cell(name);
    }

    /// <summary>A number as text with a decimal point, whichever mark its file has.</summary>
    public string? Number(string name, object? bound)
    {
        if (Cell(name) is not { } cell)
        {
            return Text(name, bound);
        }

        cell = CellText.Narrow(cell);
        cell = CellText.WrittenOut(cell) ?? cell;
        return row.Mark?.Read(cell) ?? cell;
    }

    public int? Integer(string name, Number? bound) =>
        Number(name, bound) is { } text ? Numbers.ParseSavedInteger(text, name) : null;

    // No baud rate has a fraction, so 9.600 and 19,200 can be read only one way.
    public int? BaudRate(string name, Number? bound) =>
        Cell(name) is { } cell && Grouped.IsMatch(cell)
            ? Numbers.ParseInteger(new string([.. cell.Where(char.IsDigit)]), name)
            : Integer(name, bound);

    public TimeSpan? Duration(string name, Duration? bound) =>
        Number(name, bound) is { } text ? Durations.Parse(text, name) : null;

    public DeviceFamily? Family(string name, DeviceType? bound) =>
        Cell(name) is { } text ? TypeNames.Parse(text)
        : bound is { } type ? DeviceFamily.Of(type)
        : null;

    public T? Choice<T>(string name, T? bound)
        where T : struct, Enum =>
        Cell(name) is { } text ? Require.Choice<T>(text, name)
        : bound is { } value ? Require.Defined(value, name)
        : null;

    public LineParity? Parity(string name, LineParity? bound) =>
        Cell(name)?.ToUpperInvariant() switch
        {
            "N" => LineParity.None,
            "E" => LineParity.Even,
            "O" => LineParity.Odd,
            _ => Choice(name, bound),
        };

    public LineStopBits? StopBits(string name, LineStopBits? bound) =>
        Cell(name) switch
        {
            "1" or "1.0" or "1,0" => LineStopBits.One,
            "2" or "2.0" or "2,0" => LineStopBits.Two,
            _ => Choice(name, bound),
        };

    // PowerShell binds a $null cell to a switch as true.
    public bool Flag(string name, SwitchParameter bound) =>
        Cell(name) is not { } cell
            ? bound && IsGiven(name)
            : CellText.YesOrNo(cell)
                ?? throw Require.Invalid(
                    $"{name} {Require.Quote(cell)} is neither true nor false. Write True, False, or nothing."
                );

    private bool IsGiven(string name) => onCommandLine.Contains(name);

    private string? Cell(string name) => IsGiven(name) ? null : row.Cell(name);
}
