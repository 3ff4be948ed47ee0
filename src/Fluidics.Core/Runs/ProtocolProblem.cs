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

    internal ProtocolProblem(
        ProtocolRow row,
        string column,
        string message,
        ProtocolSeverity severity = ProtocolSeverity.Error
    )
        : this(row.Row, column, row.Device, message, severity) =>
        (Source, Index, IsAmongCopies) = (row.Source, row.Index, row.KeepsNumber);

    public int Row { get; }

    /// <summary>Empty for a problem of the whole row.</summary>
    public string Column { get; }

    public ProtocolSeverity Severity { get; }

    public string Device { get; }

    public string Message { get; }

    /// <summary>The file that <see cref="Row"/> counts in. Null for a row that came from none.</summary>
    public string? Source { get; internal set; }

    /// <summary>The place of the row in its protocol. Zero where the row is not part of it.</summary>
    internal int Index { get; }

    /// <summary>The id for a cmdlet that is refused for this problem alone.</summary>
    internal FluidError Error { get; init; }

    private bool IsAmongCopies { get; }

    public override string ToString()
    {
        var place = IsAmongCopies && Source is not null ? $" of {Path.GetFileName(Source)} (step {Index})" : "";
        return $"Row {Row}{place}{(Column.Length > 0 ? ", " : "")}{Column}: {Message}";
    }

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
