using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>One way to run a feed.</summary>
/// <param name="Flow">In microliters a minute. Null where the rig gives none.</param>
/// <param name="Start">All the steps that start the feed at this pace.</param>
/// <param name="Signs">The states by which it shows that the feed runs at this pace.</param>
/// <param name="Borrowed">The settings that only this pace makes, which are put back after a dose.</param>
internal sealed record Pace(
    double? Flow,
    IReadOnlyList<RigStep> Start,
    IReadOnlyList<DevicePart> Signs,
    IReadOnlyList<DevicePart> Borrowed
);

/// <summary>What makes liquid move: a pump, a pressure or a valve.</summary>
/// <param name="Usual">The pace of its Start and its Flow.</param>
/// <param name="Speeds">Its other paces.</param>
internal sealed record Feed(string Name, Pace Usual, IReadOnlyList<Pace> Speeds, IReadOnlyList<RigStep> Stop)
{
    public IReadOnlyList<DevicePart> Stopped { get; } = RigStep.Outcome(Stop);

    /// <summary>The feed that a pump is by itself.</summary>
    public static Feed OfPump(string pump, Change start, Change stop) =>
        new(pump, PaceOf(null, [new RigStep(pump, start, "")], [], []), [], [new RigStep(pump, stop, "")]);

    public static Feed? Read(DataEntry entry, StepReader steps, DataProblems problems)
    {
        if (problems.Table(entry.Value, "Start", "Stop", "Flow", "Speeds", "Note") is not { } table)
        {
            return null;
        }

        problems.Text(table["Note"]);
        var (start, stop) = (steps.Steps(table["Start"]), steps.Steps(table["Stop"]));
        var flow = problems.Read<double?>(table["Flow"], text => Volumes.ParseFlow(text, "Flow"));
        var speeds = ReadSpeeds(table["Speeds"], steps, problems);

        // A speed with the feed's own flow says how that flow is set.
        var usual = speeds.Find(speed => flow is { } own && Volumes.AreSame(speed.Flow, own)).Steps;
        start = usual is null ? start : Merge(start, usual);
        if (stop.Length > 0 && RigStep.Outcome(start).Intersect(RigStep.Outcome(stop)).Any(IsDrive))
        {
            problems.Add(
                table["Stop"]!,
                "Stop sets what Start sets, so nothing would stop. Give the step that ends it."
            );
        }

        var others = speeds.Where(speed => speed.Steps != usual);
        return new Feed(
            entry.Key,
            PaceOf(flow, start, [], stop),
            [.. others.Select(speed => PaceOf(speed.Flow, start, speed.Steps, stop))],
            stop
        );
    }

    private static bool IsDrive(DevicePart part) => part.State.IsFlowing;

    private static List<(double Flow, RigStep[] Steps)> ReadSpeeds(
        DataValue? value,
        StepReader steps,
        DataProblems problems
    )
    {
        var speeds = new List<(double Flow, RigStep[] Steps)>();
        foreach (var speed in problems.Table(value) ?? [])
        {
            var own = steps.Steps(speed.Value);
            var flow = problems.Try<double?>(speed.Value, () => Volumes.ParseFlow(speed.Key, "The speed"));
            if (!StepReader.IsFilled(speed.Value))
            {
                problems.Add(speed.Value, "The speed has no step. Give the step that sets this flow.");
            }
            else if (flow is { } given && speeds.Exists(other => Volumes.AreSame(other.Flow, given)))
            {
                problems.Add(speed.Value, "Another speed has the same flow. Remove one of them.");
            }
            else if (flow is not null)
            {
                speeds.Add((flow.Value, own));
            }
        }

        return speeds;
    }

    private static Pace PaceOf(double? flow, RigStep[] start, RigStep[] speed, RigStep[] stop)
    {
        var (all, own) = (Merge(start, speed), RigStep.Outcome(speed));
        var outcome = RigStep.Outcome(all);
        var drives = Array.Exists(outcome, IsDrive) ? outcome.Where(IsDrive) : outcome;
        var borrowed = speed.Where(step => !start.Concat(stop).Any(other => Overlap(step, other)));
        return new Pace(flow, all, [.. drives.Union(own)], RigStep.Outcome(borrowed));
    }

    /// <summary>
    /// A step of the speed takes the place of one that sets the same part, and otherwise comes first.
    /// </summary>
    private static RigStep[] Merge(RigStep[] start, RigStep[] speed) =>
        [
            .. speed.Where(step => !start.Any(other => Overlap(step, other))),
            .. start.SelectMany(step => speed.Where(other => Overlap(step, other)).DefaultIfEmpty(step)).Distinct(),
        ];

    private static bool Overlap(RigStep one, RigStep other) =>
        one.Device == other.Device
        && one.Change.Result.Any(state => other.Change.Result.Any(theirs => theirs.Part == state.Part));
}
