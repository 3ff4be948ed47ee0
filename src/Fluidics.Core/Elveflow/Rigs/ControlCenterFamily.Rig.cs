using Fluidics.Rigs;

namespace Fluidics.Elveflow;

internal sealed partial class ControlCenterFamily
{
    public override NamedParts NamedParts { get; } = new("Valves", SequencerLimits.Valves);

    public override RigSection RigSection { get; } = new ProgramsSection();
}
