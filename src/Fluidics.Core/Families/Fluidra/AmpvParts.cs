namespace Fluidics.Fluidra;

/// <summary>The one part of an AMPV: its mode.</summary>
internal sealed class AmpvParts : PartCatalog
{
    public override Type Status => typeof(AmpvStatus);

    public override IReadOnlyList<PartState> Halted { get; } = [StateOf(AmpvMode.Filtration)];

    public static PartState StateOf(AmpvMode mode) => new("", mode.ToString(), IsIdle: mode == AmpvMode.Filtration);

    public override IEnumerable<PartState> Read(
        FluidDevice device,
        IReadOnlyCollection<string> parts,
        CancellationToken cancel
    ) => ((Ampv)device).GetStatus(cancel).Mode is not AmpvMode.InTransit and var mode ? [StateOf(mode)] : [];

    /// <summary>The other modes end by themselves, or drain the pool.</summary>
    public override (string Action, string Value)? StepTo(PartState state) =>
        state.State is nameof(AmpvMode.Filtration) or nameof(AmpvMode.Closed) or nameof(AmpvMode.Circulation)
            ? ("Mode", state.State)
            : null;

    /// <summary>An interlock means the mode itself, and not where a wash ends.</summary>
    public override IReadOnlyList<PartState>? ParseStates(string action, string value) =>
        action.Equals("Mode", StringComparison.OrdinalIgnoreCase)
            ? [StateOf(AmpvModeChange.CheckMode(Require.Choice<AmpvMode>(value, "Mode"), hasWasteTerms: true))]
            : null;
}
