using System.Text.RegularExpressions;

namespace Fluidics.Simulation.Elveflow;

/// <summary>A command as a simulated unit reads it.</summary>
/// <param name="Target">The serial number that it is routed to.</param>
/// <param name="Mark">A question mark, an exclamation mark, or nothing.</param>
internal sealed record ElveflowCommand(string? Target, string Name, string Mark, string[] Arguments)
{
    private static readonly Regex Syntax = new(
        @"\A(?:<|\[([0-9A-Za-z]{6}):)([0-9A-Z_]{4,5})([?!]?)(?::([ -~]*))?\r?\z"
    );

    /// <summary>Whether a sequencer step sends it, and not the line.</summary>
    public bool IsFromStep { get; init; }

    public bool IsRead => Mark == "?";

    public bool IsWrite => Mark == "!";

    /// <summary>Null for a line that is no command.</summary>
    public static ElveflowCommand? Parse(string line) =>
        Syntax.Match(line) is { Success: true, Groups: var parts }
            ? new ElveflowCommand(
                parts[1].Success ? parts[1].Value : null,
                parts[2].Value,
                parts[3].Value,
                parts[4].Success ? parts[4].Value.Split(':') : []
            )
            : null;

    /// <summary>The argument at this place as a whole number, or null when it is missing or is not one.</summary>
    public int? Integer(int index) =>
        index < Arguments.Length && Numbers.TryParseDigits(Arguments[index], out var value) ? value : null;
}

/// <summary>What a simulated unit answers.</summary>
/// <param name="Code">Null for the replies that the manual prints without one.</param>
internal sealed record ElveflowAnswer(string? Code, params string[] Values)
{
    public static ElveflowAnswer WrongChannel { get; } = new("C0");

    public static ElveflowAnswer Locked { get; } = new("L0");

    public static ElveflowAnswer Impossible { get; } = new("I0");

    public static ElveflowAnswer Paused { get; } = new("P0");

    /// <summary>The mark to answer with, where it is not the command's own.</summary>
    public string? Mark { get; init; }

    /// <summary>The serial number to repeat in front of the name.</summary>
    public string? From { get; init; }

    /// <summary>How long the unit works on the command before it answers this or any other.</summary>
    public TimeSpan WorkTime { get; init; }

    public static ElveflowAnswer Ok(params string[] values) => new("00", values);

    public string Format(ElveflowCommand command) =>
        $">{(From is null ? "" : From + ":")}{command.Name}{Mark ?? command.Mark}"
        + $"{(Code is null ? ":" : $"|{Code}|")}{string.Join(":", Values)}";
}
