using System.Runtime.CompilerServices;

namespace Fluidics.Rigs;

/// <summary>
/// Ties a connected device to the entry of a rig file that gives it its names, safe state and interlocks.
/// </summary>
internal static class RigAdoption
{
    private static readonly ConditionalWeakTable<FluidDevice, StrongBox<RigDevice?>> Entries = new();

    public static RigDevice? RigEntry(this FluidDevice device) => Entries.GetOrCreateValue(device).Value;

    /// <summary>
    /// The plumbing of the rigs that devices came from. Of a file that was read twice, the later counts.
    /// </summary>
    public static Plumbing[] PlumbingOf(IEnumerable<FluidDevice> devices) =>
        [
            .. devices
                .Select(device => device.RigEntry()?.Plumbing)
                .OfType<Plumbing>()
                .GroupBy(plumbing => plumbing.Path, FilePaths.Comparer)
                .Select(same => same.OrderBy(plumbing => plumbing.Serial).Last())
                .Where(plumbing => plumbing.Text.Length > 0),
        ];

    public static void Adopt(this FluidDevice device, RigDevice entry)
    {
        Entries.GetOrCreateValue(device).Value = entry;
        (device.Labels, device.SafeState) = (entry.Labels, entry.SafeState);
        entry.Plumbing?.Members.Add(entry.Name, device);
        device.Link.Shared.Interlocks = entry.Plumbing?.Guard;
        if (entry.Wanted is { } wanted)
        {
            device.NoteWanted(wanted);
        }
    }
}
