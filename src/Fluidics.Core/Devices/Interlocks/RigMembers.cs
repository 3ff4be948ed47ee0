using System.Collections.Concurrent;

namespace Fluidics;

/// <summary>The connected devices that stand for the entries of one rig.</summary>
internal sealed class RigMembers
{
    private readonly ConcurrentDictionary<string, FluidDevice> _devices = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Null for an entry that is not connected.</summary>
    public FluidDevice? this[string name] =>
        _devices.TryGetValue(name, out var device) && device.State != DeviceState.Closed ? device : null;

    public void Add(string name, FluidDevice device) => _devices[name] = device;

    /// <summary>The entry of a device's unit, through whichever connection it is reached.</summary>
    public string? NameOf(FluidDevice device) =>
        _devices.FirstOrDefault(member => this[member.Key]?.Link.Shared == device.Link.Shared).Key;
}
