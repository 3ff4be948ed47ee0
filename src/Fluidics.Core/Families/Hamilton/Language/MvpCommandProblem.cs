namespace Fluidics.Hamilton;

public enum MvpSeverity
{
    /// <summary>The string is sent, but may not do what was meant.</summary>
    Warning,

    /// <summary>The string is not sent.</summary>
    Error,
}

/// <summary>Something wrong with a command string, and where.</summary>
public sealed class MvpCommandProblem
{
    internal MvpCommandProblem(int column, MvpSeverity severity, string message, MvpError unitError = MvpError.None) =>
        (Column, Severity, Message, UnitError) = (column, severity, message, unitError);

    /// <summary>Counted from 1.</summary>
    public int Column { get; }

    public MvpSeverity Severity { get; }

    public string Message { get; }

    /// <summary>What a unit would answer, by the manual.</summary>
    internal MvpError UnitError { get; }

    public override string ToString() => $"Column {Column}: {Message}";

    internal static MvpCommandProblem Error(int column, MvpError unitError, string message) =>
        new(column, MvpSeverity.Error, message, unitError);

    internal static MvpCommandProblem Warning(int column, string message) => new(column, MvpSeverity.Warning, message);
}
