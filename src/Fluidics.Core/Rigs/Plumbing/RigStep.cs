namespace Fluidics.Rigs;

/// <summary>A checked step of a route or a feed, such as <c>first Position 8</c>.</summary>
/// <param name="Device">The name of its entry in the rig.</param>
internal sealed record RigStep(string Device, Change Change, string Text)
{
    /// <summary>What steps leave behind: for each part, the state of the last step that sets it.</summary>
    public static DevicePart[] Outcome(IEnumerable<RigStep> steps) =>
        [
            .. steps
                .SelectMany(step => step.Change.Result.Select(state => new DevicePart(step.Device, state)))
                .GroupBy(set => (set.Device, set.State.Part), (_, sets) => sets.Last()),
        ];
}

/// <summary>The state of one part of a named device.</summary>
internal readonly record struct DevicePart(string Device, PartState State);
