namespace Fluidics.Runs;

/// <summary>The verdict on a whole protocol.</summary>
public sealed class ProtocolSummary
{
    internal ProtocolSummary(RunPlan plan, RunOptions options)
    {
        (IsValid, RowCount, Path) = (plan.IsValid, plan.Sheet.RowCount, plan.Sheet.Path);
        var isTooLong = plan.Cycle.TotalDays * (options.Repeat - 1) > Durations.Longest.TotalDays;
        ExpectedTime =
            IsValid && !isTooLong ? plan.PassTime + TimeSpan.FromTicks(plan.Cycle.Ticks * (options.Repeat - 1)) : null;
        Devices = new(plan.Targets.Select(target => target.Name));
        (Problems, Totals) = (new(plan.Problems), new(plan.Totals));
    }

    /// <summary>True when no problem is an error.</summary>
    public bool IsValid { get; }

    public int RowCount { get; }

    /// <summary>
    /// How long the run should take, without its prompts and other open waits. Null while there are errors.
    /// </summary>
    public TimeSpan? ExpectedTime { get; }

    public ValueList<string> Devices { get; }

    public ValueList<ProtocolProblem> Problems { get; }

    /// <summary>What goes through each route, in order of first use.</summary>
    public ValueList<RouteTotal> Totals { get; }

    /// <summary>The protocol's file. Null for rows that were piped or built.</summary>
    public string? Path { get; }
}
