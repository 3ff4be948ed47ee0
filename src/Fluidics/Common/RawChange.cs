namespace Fluidics.Commands;

/// <summary>A raw command whose outcome is not known, but which shows interlocks where it may move parts.</summary>
internal sealed class RawChange(DriverCall call, IReadOnlyList<PartState> visits) : Change
{
    public override string? Danger => call.Danger;

    public override IReadOnlyList<PartState> Visits => visits;

    public override bool MayMoveAnything => true;

    public override string Describe(FluidDevice device) => call.Describe(device);

    public override IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel) =>
        call.Warnings(device, cancel);

    public override void Apply(FluidDevice device, ChangeSource source) => call.Apply(device, source);
}
