namespace Fluidics.Elveflow;

/// <summary>A list of steps with its labels resolved. It needs no device.</summary>
public sealed class SequencerProgram
{
    private readonly Dictionary<string, int> _labels = new(StringComparer.OrdinalIgnoreCase);

    public SequencerProgram(IEnumerable<SequencerStep> steps)
    {
        Steps = SequencerLimits.Bounded(steps);
        for (var i = Steps.Count - 1; i >= 0; i--)
        {
            if (Steps[i].Label is { } label)
            {
                _labels[label] = i;
            }
        }
    }

    public IReadOnlyList<SequencerStep> Steps { get; }

    internal IEnumerable<string> LabelNames => _labels.OrderBy(label => label.Value).Select(label => label.Key);

    /// <summary>The serial numbers that its steps name.</summary>
    internal IEnumerable<string> SerialNumbers =>
        Steps.SelectMany(step => new[] { step.SerialNumber, step.If, step.Other }).OfType<string>().Distinct();

    /// <summary>Every problem, in the order of the steps.</summary>
    /// <param name="modules">The type of each module by serial number, where known.</param>
    /// <param name="channel">
    /// The channel that it is meant for, so that a step which stops that channel counts as an end.
    /// </param>
    public IReadOnlyList<SequencerProblem> Check(
        IReadOnlyDictionary<string, ModuleType>? modules = null,
        int? channel = null
    ) => CheckForUpload(modules, channel, allowsNestedLoops: false);

    internal IReadOnlyList<SequencerProblem> CheckForUpload(
        IReadOnlyDictionary<string, ModuleType>? modules,
        int? channel,
        bool allowsNestedLoops
    )
    {
        var jumps = ProgramChecks.Jumps(this).ToArray();
        var flow = jumps.Length == 0 ? ProgramChecks.Flow(new StepGraph(this, channel), allowsNestedLoops) : [];
        return [.. jumps.Concat(ModuleChecks.Run(this, modules)).Concat(flow).OrderBy(problem => problem.Step)];
    }

    /// <inheritdoc cref="Check" path="/param"/>
    public SequencerRunTime Measure(int? channel = null)
    {
        ThrowOnErrors(ProgramChecks.Jumps(this));
        return RunTimeSearch.Measure(new StepGraph(this, channel));
    }

    internal static void ThrowOnErrors(IEnumerable<SequencerProblem> problems)
    {
        const int Shown = 20;
        var errors = problems.Where(problem => problem.Severity == SequencerSeverity.Error).ToArray();
        if (errors.Length > 0)
        {
            var more = errors.Length > Shown ? $" Test-SequencerProgram lists all {errors.Length} errors." : "";
            throw Require.Invalid($"The program cannot be used. {string.Join(" ", errors.Take(Shown))}{more}");
        }
    }

    /// <summary>The number that a label or a numeral stands for; null for an unknown label.</summary>
    internal int? Find(string target) =>
        Numbers.TryParseDigits(target, out var index) || _labels.TryGetValue(target, out index) ? index : null;

    /// <summary>
    /// Where a jump of step <paramref name="from"/> leads, in a program whose jumps are sound. No target is the next
    /// step.
    /// </summary>
    internal int Resolve(string? target, int from) => target is null ? from + 1 : Find(target)!.Value;
}
