using System.Runtime.CompilerServices;

namespace Fluidics.Rigs;

/// <summary>Ties a connected device to the entry of a rig file that gives it its names and its safe state.</summary>
internal static class RigAdoption
{
    private static readonly ConditionalWeakTable<FluidDevice, StrongBox<RigDevice?>> Entries = new();

    public static RigDevice? RigEntry(this FluidDevice device) => Entries.GetOrCreateValue(device).Value;

    public static void Adopt(this FluidDevice device, RigDevice entry)
    {
        Entries.GetOrCreateValue(device).Value = entry;
        (device.Labels, device.SafeState) = (entry.Labels, entry.SafeState);
        if (entry.Wanted is { } wanted)
        {
            device.NoteWanted(wanted);
        }
    }
}
