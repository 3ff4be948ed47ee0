using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>A device that rows may name.</summary>
/// <param name="Device">Null for one that is only described, as in a rig file.</param>
internal sealed record RunTarget(
    string Name,
    DeviceFamily Family,
    Labels Labels,
    bool IsReadOnly,
    FluidDevice? Device = null
)
{
    /// <summary>What the rig wants of a device that is only described.</summary>
    public WantedState? Wanted { get; init; }

    public static RunTarget Of(FluidDevice device) =>
        new(device.Name, device.Link.Family, device.Labels, device.ReadOnly, device);

    public static RunTarget Of(RigDevice device) =>
        new(device.Name, device.Family, device.Labels, device.Options.ReadOnly) { Wanted = device.Wanted };
}
