namespace Fluidics.Files;

/// <summary>One entry of a journal or a trace.</summary>
/// <param name="Number">The line on which it begins.</param>
/// <param name="Fields">Null for an entry that is not whole.</param>
internal readonly record struct LogEntry(int Number, Dictionary<string, string>? Fields)
{
    /// <summary>
    /// Whether something that had been written here was destroyed later, as by a power cut or an editor. An entry that
    /// merely breaks off was never written whole.
    /// </summary>
    public bool IsOverwritten { get; init; }
}
