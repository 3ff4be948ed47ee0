namespace Fluidics.Runs;

public enum ProtocolSeverity
{
    /// <summary>The protocol does not run.</summary>
    Error,

    /// <summary>The protocol runs, but perhaps not as meant.</summary>
    Warning,
}

/// <summary>Something wrong with one row of a protocol.</summary>
public sealed class ProtocolProblem
{
    internal ProtocolProblem(
        int row,
        string column,
        string device,
        string message,
        ProtocolSeverity severity = ProtocolSeverity.Error
    ) => (Row, Column, Device, Message, Severity) = (row, column, device, message, severity);

    public int Row { get; }

    /// <summary>Empty for a problem of the whole row.</summary>
    public string Column { get; }

    public ProtocolSeverity Severity { get; }

    public string Device { get; }

    public string Message { get; }

    public override string ToString() => $"Row {Row}{(Column.Length > 0 ? ", " : "")}{Column}: {Message}";

    /// <summary>Throws one error that lists the errors among <paramref name="problems"/>, if there are any.</summary>
    internal static void ThrowErrors(IEnumerable<ProtocolProblem> problems, string? path)
    {
        const int Listed = 100;
        var errors = problems.Where(problem => problem.Severity == ProtocolSeverity.Error).ToList();
        if (errors.Count > 0)
        {
            throw new FluidException(
                path is null ? FluidError.InvalidArgument : FluidError.InvalidFile,
                $"{path ?? "The protocol"} has {errors.Count} {(errors.Count == 1 ? "problem" : "problems")}, "
                    + "and nothing was moved.\n"
                    + string.Join("\n", errors.Take(Listed))
                    + (
                        errors.Count > Listed
                            ? $"\nTest-FluidProtocol lists the other {errors.Count - Listed} too."
                            : ""
                    )
            );
        }
    }
}
