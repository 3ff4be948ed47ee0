namespace Fluidics;

/// <summary>
/// A change that is only a call of the driver, for what no protocol row can ask: settings and raw commands.
/// </summary>
/// <param name="isSetting">Whether it is known to move no valve and to start no pump.</param>
internal sealed class DriverCall(
    string description,
    Action<ChangeSource> call,
    string? danger = null,
    string? warning = null,
    bool isSetting = false
) : Change
{
    public override string? Danger => danger;

    /// <summary>What it sets, if it moves nothing else.</summary>
    public IReadOnlyList<PartState>? Sets { get; init; }

    /// <summary>What it forces on parts for a while, if it is a stop.</summary>
    public IReadOnlyList<PartState>? Halts { get; init; }

    /// <summary>Where it may move parts, if it is a raw command whose outcome is not known.</summary>
    public IReadOnlyList<PartState>? MayVisit { get; init; }

    public override IReadOnlyList<PartState> Result => Sets ?? [];

    public override IReadOnlyList<PartState> Visits => Halts ?? MayVisit ?? Result;

    public override bool IsStop => Halts is not null;

    public override bool MayMoveAnything => !isSetting && Sets is null;

    public override string Describe(FluidDevice device) => description;

    public override IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel) =>
        warning is null ? [] : [warning];

    public override void Apply(FluidDevice device, ChangeSource source) => call(source);
}
