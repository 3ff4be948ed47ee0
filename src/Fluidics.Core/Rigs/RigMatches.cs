using Fluidics.Lines;

namespace Fluidics.Rigs;

/// <summary>Pairs a rig's entries with connected devices: by where they are, and failing that by name.</summary>
internal sealed class RigMatches
{
    private readonly Dictionary<string, (FluidDevice Device, bool IsInPlace)> _byEntry = new(
        StringComparer.OrdinalIgnoreCase
    );

    /// <param name="simulate">
    /// Keeps to simulated devices, whose places are the stand-ins for the entries' ports.
    /// </param>
    public RigMatches(RigFile rig, IEnumerable<FluidDevice> connected, bool simulate = false)
    {
        var free = connected
            .Where(device => device.State != DeviceState.Closed && (!simulate || IsSimulated(device.Port)))
            .ToList();
        foreach (var stage in rig.Devices.GroupBy(entry => entry.Via is null))
        {
            var byPlace = free.ToLookup(PlaceOf, StringComparer.Ordinal);
            foreach (var entry in stage)
            {
                Pair(
                    entry,
                    byPlace[
                        PlaceOf(entry, simulate && entry.Via is null ? rig.StandInPortOf(entry) : entry.Options.Port)
                    ]
                        .Where(free.Contains)
                        .OrderBy(device => !IsNamed(device, entry))
                        .FirstOrDefault(),
                    isInPlace: true
                );
            }

            foreach (var entry in stage.Where(entry => !_byEntry.ContainsKey(entry.Name)))
            {
                Pair(
                    entry,
                    free.Find(device => IsNamed(device, entry) && device.Type == entry.Family.Type),
                    isInPlace: false
                );
            }
        }

        void Pair(RigDevice entry, FluidDevice? device, bool isInPlace)
        {
            if (device is not null)
            {
                _byEntry[entry.Name] = (device, isInPlace);
                free.Remove(device);
            }
        }
    }

    public static bool IsSimulated(string? port) =>
        port is not null && port.TrimStart().StartsWith("sim://", StringComparison.OrdinalIgnoreCase);

    public FluidDevice? this[string entry] => _byEntry.TryGetValue(entry.Trim(), out var match) ? match.Device : null;

    /// <summary>Whether the entry's device is connected just where the entry says.</summary>
    public bool IsInPlace(RigDevice entry) => _byEntry.TryGetValue(entry.Name, out var match) && match.IsInPlace;

    private static bool IsNamed(FluidDevice device, RigDevice entry) =>
        device.Name.Equals(entry.Name, StringComparison.OrdinalIgnoreCase);

    private static string PlaceOf(FluidDevice device) =>
        device.Link.Options.Via is { } router
            ? $"{PlaceOf(router)} {device.Type} {device.SerialNumber?.ToUpperInvariant()}"
            : $"{(IsSimulated(device.Port) ? device.Port.ToUpperInvariant() : device.Link.Bus.Port.Endpoint.Key)} "
                + $"{device.Link.Family.UnitKey(device.Link.Options)}";

    private string PlaceOf(RigDevice entry, string? port)
    {
        var options = entry.Family.Complete(entry.Options);
        return entry.Via is { } via
            ? this[via] is { } router
                ? $"{PlaceOf(router)} {options.Type} {options.SerialNumber?.ToUpperInvariant()}"
                : ""
            : $"{(IsSimulated(port) ? port!.ToUpperInvariant() : Endpoint.Parse(port!).Key)} "
                + $"{entry.Family.UnitKey(options)}";
    }
}
