using Fluidics.Files;
using Fluidics.Lines;

namespace Fluidics.Commands;

/// <summary>
/// The values for one connection, from the command line or else from the piped row. PowerShell silently drops or
/// bends a cell that does not fit its parameter, so cells are read here. An empty one means the default.
/// </summary>
internal sealed class ConnectionRow(PSObject? row, string[] onCommandLine)
{
    // The default of each of these reaches another unit, or changes one that was not to be changed.
    private static readonly (string Name, string Spelling)[] Guarded =
    [
        ("Address", "Address"),
        ("SerialNumber", "SerialNumber"),
        ("ReadOnly", "ReadOnly"),
        ("Simulate", "Simulate"),
        ("StopOnExit", "StopOnExit"),
        .. DeviceFamily.All.Select(family => family.Addresses?.Name).OfType<string>().Select(name => ("Address", name)),
    ];

    /// <summary>What to know the row by in a message.</summary>
    public string Title => (Cell("Name") ?? Cell("Port")) is { } name ? $" ({Require.Quote(name).Trim('\'')})" : "";

    /// <summary>
    /// False for a spreadsheet's empty row. It refuses input of which a part that matters would be passed over.
    /// </summary>
    public bool IsToConnect()
    {
        if (row is null || row.BaseObject is IConvertible)
        {
            return row?.BaseObject is string && !onCommandLine.Contains("Port") && !onCommandLine.Contains("Via")
                ? true
                : throw Require.Invalid(
                    $"{(row is null ? "$null" : Require.Quote(TypedText.Of(row)))} is no row, and would "
                        + "be passed over. Pipe ports, or rows with columns such as Type, Port and Address."
                );
        }

        var columns = TypedText.Columns(row);
        if (columns is [var joined] && joined.IndexOfAny([';', '\t', '|']) >= 0)
        {
            throw Require.Invalid(
                $"Its only column is {Require.Quote(joined)}. Give Import-Csv the -Delimiter of the file."
            );
        }

        foreach (
            var (name, spelling) in Guarded.Where(guarded =>
                !onCommandLine.Concat(columns).Contains(guarded.Name, StringComparer.OrdinalIgnoreCase)
            )
        )
        {
            if (
                Array.Find(columns, column => Spelling.IsSlip(column, spelling) && Cell(column) is not null) is { } slip
            )
            {
                throw Require.Invalid(
                    $"The column {Require.Quote(slip)} would be passed over. "
                        + $"Name it {name}, or leave it out with Select-Object."
                );
            }
        }

        return onCommandLine.Contains("Port")
            || onCommandLine.Contains("Via")
            || Array.Exists(columns, column => TypedText.Of(TypedText.Cell(row, column)).Trim().Length > 0);
    }

    /// <summary>For a parameter that takes any text, where what PowerShell bound can be trusted.</summary>
    public string? Text(string name, object? bound)
    {
        var text = TypedText.Of(bound ?? TypedText.Cell(row, name)).Trim();
        return text.Length > 0 ? text
            : name is "Address" or "Port" or "Via" or "SerialNumber" && onCommandLine.Contains(name)
                ? throw Require.Invalid($"{name} is empty or $null. Check the variable, or leave -{name} out.")
            : null;
    }

    public int? Integer(string name, Number? bound) =>
        Text(name, bound) is { } text ? Numbers.ParseInteger(text, name) : null;

    public TimeSpan? Duration(string name, Duration? bound) =>
        Text(name, bound) is { } text ? Durations.Parse(text, name) : null;

    public T? Choice<T>(string name, T? bound)
        where T : struct, Enum =>
        Cell(name) is { } text ? Require.Choice<T>(text, name)
        : bound is { } value ? Require.Defined(value, name)
        : null;

    public LineStopBits? StopBits(string name, LineStopBits? bound) =>
        Cell(name) switch
        {
            "1" => LineStopBits.One,
            "2" => LineStopBits.Two,
            _ => Choice(name, bound),
        };

    public bool Flag(string name, SwitchParameter bound) =>
        Cell(name)?.ToUpperInvariant() switch
        {
            // PowerShell binds a $null cell to a switch as true.
            null => bound && onCommandLine.Contains(name),
            "TRUE" or "$TRUE" or "YES" or "1" => true,
            "FALSE" or "$FALSE" or "NO" or "0" => false,
            _ => throw Require.Invalid(
                $"{name} {Require.Quote(Cell(name)!)} is neither true nor false. Write True, False, or nothing."
            ),
        };

    // An enum that has crossed a remote session is its number, and prints as its name.
    private string? Cell(string name) =>
        !onCommandLine.Contains(name) && TypedText.Cell(row, name)?.ToString().Trim() is { Length: > 0 } text
            ? text
            : null;
}
