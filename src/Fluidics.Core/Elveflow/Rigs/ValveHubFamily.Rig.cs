using Fluidics.Rigs;

namespace Fluidics.Elveflow;

internal sealed partial class ValveHubFamily
{
    public override NamedParts NamedParts { get; } = new("Valves", ValveHub.ValveCount);
}
