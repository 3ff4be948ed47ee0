using Fluidics.Lines;

namespace Fluidics.Commands;

/// <summary>
/// The values for one connection, from the command line or else from the piped row. PowerShell silently drops or
/// bends a cell that does not fit its parameter, so cells are read here. An empty one means the default.
/// </summary>
internal sealed class ConnectionRow(PSObject? row, string[] onCommandLine)
{
    /// <summary>For a parameter that takes any text, where what PowerShell bound can be trusted.</summary>
    public string? Text(string name, object? bound)
    {
        var text = TypedText.Of(bound ?? TypedText.Cell(row, name)).Trim();
        return text.Length > 0 ? text
            : name is "Address" or "Port" or "Via" && onCommandLine.Contains(name) ? throw Require.Invalid($"{name} is empty or $null. Check the variable, or leave -{name} out.")
            : null;
    }

    public int? Integer(string name, Number? bound) => Text(name, bound) is { } text ? Numbers.ParseInteger(text, name) : null;

    public TimeSpan? Duration(string name, Duration? bound) => Text(name, bound) is { } text ? Durations.Parse(text, name) : null;

    public T? Choice<T>(string name, T? bound)
        where T : struct, Enum => Cell(name) is { } text ? Require.Choice<T>(text, name) : bound is { } value ? Require.Defined(value, name) : null;

    public LineStopBits? StopBits(string name, LineStopBits? bound) => Cell(name) switch
    {
        "1" => LineStopBits.One,
        "2" => LineStopBits.Two,
        _ => Choice(name, bound),
    };

    public bool Flag(string name, SwitchParameter bound) => Cell(name)?.ToUpperInvariant() switch
    {
        // PowerShell binds a $null cell to a switch as true.
        null => bound && onCommandLine.Contains(name),
        "TRUE" or "$TRUE" or "YES" or "1" => true,
        "FALSE" or "$FALSE" or "NO" or "0" => false,
        _ => throw Require.Invalid($"{name} {Require.Quote(Cell(name)!)} is neither true nor false. Write True, False, or nothing."),
    };

    // An enum that has crossed a remote session is its number, and prints as its name.
    private string? Cell(string name) =>
        !onCommandLine.Contains(name) && TypedText.Cell(row, name)?.ToString().Trim() is { Length: > 0 } text ? text : null;
}
