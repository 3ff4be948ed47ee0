namespace Fluidics.Xavitech;

/// <summary>The parts of a pump: whether it runs, which it cannot tell, and its stroke delay.</summary>
internal sealed class PumpParts : PartCatalog
{
    public override Type Status => typeof(XavitechStatus);

    public override IReadOnlyList<PartState> Halted => PumpChange.Stop.Result;

    public override (Change Start, Change Stop)? Pump => (PumpChange.Start, PumpChange.Stop);

    public override IEnumerable<PartState> Read(
        FluidDevice device,
        IReadOnlyCollection<string> parts,
        CancellationToken cancel
    ) =>
        [
            .. parts
                .Where(CanAsk)
                .Select(_ => PumpChange.DelayOf(((XavitechPump)device).GetStatus(cancel).StrokeDelay)),
            .. device.Link.Shared.Parts.Known.Where(state => !CanAsk(state.Part)),
        ];

    public override (string Action, string Value)? StepTo(PartState state) =>
        CanAsk(state.Part) ? ("StrokeDelay", state.State)
        : state.IsFlowing ? (nameof(PumpChange.Start), "")
        : (nameof(PumpChange.Stop), "");

    public override PartState? Paused(PartState state) => state.IsFlowing ? Halted[0] : null;

    public override bool CanAsk(string part) => part == PumpChange.StrokeDelayPart;
}
