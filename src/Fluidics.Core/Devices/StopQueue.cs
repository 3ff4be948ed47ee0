namespace Fluidics;

/// <summary>
/// Stops devices side by side, so that none waits for another to come to rest. Only a module goes after its router,
/// again if need be: that one's sequencer would reopen it, and its stop would undo the module's safe state.
/// </summary>
/// <param name="stop">Stops one device, on a thread of the queue's.</param>
/// <param name="isOneByOne">Whether all the devices take turns.</param>
internal sealed class StopQueue(Action<FluidDevice> stop, bool isOneByOne = false)
{
    private readonly Overlap _overlap = new();
    private readonly Dictionary<FluidDevice, Task<bool>> _stops = [];
    private readonly List<FluidDevice> _modules = [];

    /// <summary>The last stop that was started for each device.</summary>
    public IReadOnlyDictionary<FluidDevice, Task<bool>> Stops => _stops;

    /// <summary>Starts the device's stop. A module's is held for <see cref="StartModules"/>, since its router may come next.</summary>
    public void Add(FluidDevice device)
    {
        if (device.Link.Options.Via is not null)
        {
            _modules.Add(device);
            return;
        }

        Start(device);
        _modules.FindAll(module => module.Link.Options.Via == device && _stops.ContainsKey(module)).ForEach(Start);
    }

    public void StartModules() => _modules.FindAll(module => !_stops.ContainsKey(module)).ForEach(Start);

    private void Start(FluidDevice device) => device.StayOpenFor(_stops[device] = _overlap.Start(isOneByOne ? this : device.Link.Options.Via ?? (object)device, () =>
    {
        stop(device);
        return true;
    }));
}
