namespace Fluidics;

/// <summary>
/// Stops several devices side by side. A module goes after its router, and again if the router comes later: that
/// one's stop undoes the module's safe state.
/// </summary>
internal sealed class StopBatch(WaitOptions? wait = null)
{
    private readonly Dictionary<FluidDevice, StopRequest> _requests = [];
    private readonly Dictionary<FluidDevice, FluidException> _refusals = [];

    /// <summary>Routers first, and otherwise as given.</summary>
    public static IEnumerable<FluidDevice> InOrder(IEnumerable<FluidDevice> devices) =>
        devices.OrderBy(device => device.Via is not null);

    /// <summary>Starts the stops. It neither waits nor throws, so one device never holds up another.</summary>
    public void Add(IEnumerable<FluidDevice> devices)
    {
        var added = devices.ToList();
        var again = _requests.Keys.Where(module => module.Link.Options.Via is { } router && added.Contains(router));
        foreach (var device in InOrder(added.Union(again)).ToList())
        {
            try
            {
                _requests[device] = StopSupervisor.Stop(device, wait);
            }
            catch (FluidException error)
            {
                _refusals[device] = error;
            }
        }
    }

    /// <summary>Whether the stop of a device has been confirmed or given up.</summary>
    public bool IsOver(FluidDevice device) => _refusals.ContainsKey(device) || _requests[device].IsOver;

    /// <inheritdoc cref="StopSupervisor.Wait"/>
    public void Wait(FluidDevice device, CancellationToken cancel, Action? tick = null)
    {
        if (_requests.TryGetValue(device, out var request))
        {
            StopSupervisor.Wait(request, wait, cancel, tick);
        }
    }

    /// <inheritdoc cref="StopSupervisor.ThrowIfFailed"/>
    public void ThrowIfFailed(FluidDevice device) =>
        StopSupervisor.ThrowIfFailed(
            _refusals.TryGetValue(device, out var refusal) ? throw refusal : _requests[device]
        );

    /// <summary>Why a stop that is over was not confirmed. Null if it was.</summary>
    public FluidException? FailureOf(FluidDevice device) =>
        _refusals.TryGetValue(device, out var refusal) ? refusal : _requests[device].Failure;

    /// <summary>For a caller that tells the user of every failure itself.</summary>
    public void WithdrawNotices() => _requests.Values.ToList().ForEach(Notices.Withdraw);
}
