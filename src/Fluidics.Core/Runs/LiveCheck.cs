namespace Fluidics.Runs;

/// <summary>
/// Finds the rows that their devices would refuse. A connected device is asked about each action once, and a family's
/// <see cref="Forecast"/> follows the rows in the order in which they will run.
/// </summary>
internal sealed class LiveCheck(CancellationToken cancel)
{
    // Past this many, a device is asked only about parts that no earlier row named: a ramp of pressures tells nothing
    // new.
    private const int MaxActions = 100;

    private readonly Dictionary<Change, FluidException?> _refusals = [];
    private readonly Dictionary<string, Subject> _subjects = [];
    private readonly HashSet<int> _refusedRows = [];

    /// <summary>Takes the rows in the order of the sheet.</summary>
    /// <param name="willRun">False for a row above the one at which the run begins.</param>
    public ProtocolProblem? Ask(ProtocolRow row, Move move, bool willRun)
    {
        var (target, action) = (move.Target, move.Change);

        var subject = _subjects.TryGetValue(target.Name, out var known)
            ? known
            : _subjects[target.Name] = new Subject(target);
        var error = target.Device is { } device ? AskDevice(subject, device, action) : null;
        var foreseen = willRun ? Foresee(row, target, action, "") : null;
        return error is null ? foreseen : ProblemOf(row, target, error);
    }

    /// <summary>Follows the rows once more, from the state in which the first pass leaves the devices.</summary>
    public List<ProtocolProblem> AskOfNextPass(IEnumerable<RunStep> steps) =>
        [
            .. steps
                .Where(step => !_refusedRows.Contains(step.Row.Index))
                .SelectMany(step =>
                    step.Action.Moves.Select(move =>
                        Foresee(step.Row, move.Target, move.Change, "In the second pass: ")
                    )
                )
                .OfType<ProtocolProblem>(),
        ];

    /// <summary>Whether the rows themselves mend all that is wrong with a device.</summary>
    public bool Mends(FluidStatus status) =>
        _subjects.TryGetValue(status.Device, out var subject)
        && subject.Target.Device?.Link.Shared.Stops.Doubt is null
        && subject.Forecast?.Mends(status) == true;

    private static ProtocolProblem ProblemOf(ProtocolRow row, RunTarget target, FluidException error)
    {
        if (error.IsLineFault)
        {
            var message = $"{target.Name} could not be asked about its rows. {error.Reason}";
            return new ProtocolProblem(row.For(target.Name), "Device", message, ProtocolSeverity.Warning);
        }

        var column = error.Error == FluidError.InvalidArgument ? "Value" : "Device";
        return new ProtocolProblem(row.For(target.Name), column, Naming(row, target) + error.Reason);
    }

    /// <summary>A row that names a route does not say which device is meant.</summary>
    private static string Naming(ProtocolRow row, RunTarget target) =>
        row.Device.Equals(target.Name, StringComparison.OrdinalIgnoreCase) ? "" : $"{target.Name}, for {row.Device}: ";

    private ProtocolProblem? Foresee(ProtocolRow row, RunTarget target, Change action, string preface)
    {
        if (_subjects[target.Name].Forecast?.Take(action) is not { } refusal)
        {
            return null;
        }

        _refusedRows.Add(row.Index);
        var column = refusal.IsAboutValue ? "Value" : "Device";
        return new ProtocolProblem(row.For(target.Name), column, preface + Naming(row, target) + refusal.Reason);
    }

    private FluidException? AskDevice(Subject subject, FluidDevice device, Change action)
    {
        if (!_refusals.TryGetValue(action, out var error))
        {
            error = Refusal(subject, device, action);
            _refusals[action] = error is { IsLineFault: true } ? null : error;
        }

        return error;
    }

    private FluidException? Refusal(Subject subject, FluidDevice device, Change action)
    {
        if (subject.IsSilent)
        {
            return null;
        }

        var knownParts = subject.Parts.Count;
        subject.Parts.UnionWith(action.Result.Select(part => part.Part));
        try
        {
            if (++subject.Count == 1)
            {
                subject.Forecast?.Read(device, cancel);
            }

            if (subject.Count <= MaxActions || subject.Parts.Count > knownParts)
            {
                action.Check(device, cancel);
            }

            return null;
        }
        catch (FluidException error)
        {
            subject.IsSilent = error.IsLineFault;
            return error;
        }
    }

    /// <summary>One device of the protocol, and what it has been asked.</summary>
    private sealed class Subject(RunTarget target)
    {
        public RunTarget Target => target;

        public Forecast? Forecast { get; } = target.Family.NewForecast(target.Name, target.Wanted);

        public HashSet<string> Parts { get; } = [];

        public int Count { get; set; }

        public bool IsSilent { get; set; }
    }
}
