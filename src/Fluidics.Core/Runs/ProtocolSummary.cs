namespace Fluidics.Runs;

/// <summary>The verdict on a whole protocol.</summary>
public sealed class ProtocolSummary
{
    internal ProtocolSummary(RunPlan plan) =>
        (IsValid, RowCount, ExpectedTime, Devices, Problems) = (
            plan.IsValid,
            plan.Sheet.RowCount,
            plan.IsValid ? plan.PassTime : null,
            new(plan.Targets.Select(target => target.Name)),
            new(plan.Problems)
        );

    /// <summary>True when no problem is an error.</summary>
    public bool IsValid { get; }

    public int RowCount { get; }

    /// <summary>How long one pass should take. Null while there are errors.</summary>
    public TimeSpan? ExpectedTime { get; }

    public ValueList<string> Devices { get; }

    public ValueList<ProtocolProblem> Problems { get; }
}
