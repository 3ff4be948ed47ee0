namespace Fluidics;

/// <summary>The valves and pumps that one run keeps from other runs, until it is disposed.</summary>
/// <param name="name">What a second run is told of this one.</param>
internal sealed class PartHolder(string name) : IDisposable
{
    private static readonly List<PartHolder> All = [];

    private readonly Dictionary<SharedDeviceState, HashSet<string>> _parts = [];

    private string Name => name;

    /// <summary>
    /// Takes parts of a device, or throws <see cref="FluidError.DeviceInUse"/> if another run has one.
    /// </summary>
    /// <param name="parts">An empty name stands for the whole device.</param>
    public void Take(FluidDevice device, IEnumerable<string> parts)
    {
        var unit = device.Link.Shared;
        lock (All)
        {
            if (_parts.Count == 0)
            {
                All.Add(this);
            }

            var own = _parts.TryGetValue(unit, out var known) ? known : _parts[unit] = [];
            foreach (var part in parts.Where(part => !own.Contains(part)))
            {
                if (All.Find(other => other != this && other.Holds(unit, part)) is { } holder)
                {
                    var what = part.Length == 0 ? "The device" : part;
                    throw device.Link.Fail(
                        FluidError.DeviceInUse,
                        $"{what} is in use by {holder.Name}, and two runs would undo each other. "
                            + "Nothing was moved. Wait for that run, or end it with Stop-FluidRun."
                    );
                }

                own.Add(part);
            }
        }
    }

    public void Dispose()
    {
        lock (All)
        {
            All.Remove(this);
            _parts.Clear();
        }
    }

    private bool Holds(SharedDeviceState unit, string part) =>
        _parts.TryGetValue(unit, out var held)
        && (part.Length == 0 ? held.Count > 0 : held.Contains(part) || held.Contains(""));
}
