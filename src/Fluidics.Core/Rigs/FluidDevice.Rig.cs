using Fluidics.Rigs;

namespace Fluidics;

public abstract partial class FluidDevice
{
    /// <summary>The entry of a rig file that gave the device its names and its safe state.</summary>
    internal RigDevice? RigEntry { get; private set; }

    internal void Adopt(RigDevice entry) => (RigEntry, Labels, SafeState) = (entry, entry.Labels, entry.SafeState);
}
