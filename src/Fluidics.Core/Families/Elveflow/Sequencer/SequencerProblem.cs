namespace Fluidics.Elveflow;

/// <summary>Something wrong, or likely wrong, with a program.</summary>
public sealed class SequencerProblem
{
    internal SequencerProblem(SequencerSeverity severity, int? step, string code, string message) =>
        (Severity, Step, Code, Message) = (severity, step, code, message);

    public SequencerSeverity Severity { get; }

    /// <summary>Counted from 0. Null for the program as a whole.</summary>
    public int? Step { get; }

    /// <summary>The kind of problem, such as UnknownLabel, for scripts to test.</summary>
    public string Code { get; }

    public string Message { get; }

    /// <summary>
    /// Whether the program is well formed, and only its effect is in doubt. A file with it still opens.
    /// </summary>
    internal bool IsDoubt => Code is ProgramChecks.NestedGoto or ModuleChecks.NoIndex;

    public override string ToString() => Step is null ? Message : $"Step {Step}: {Message}";
}
