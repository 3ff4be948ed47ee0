namespace Fluidics;

/// <summary>
/// Binds the script block of a step to its run. Once the run has begun to end safe, the block and the threads that it
/// has started can only stop and close. The gate is gone when it is disposed.
/// </summary>
internal sealed class ChangeGate : IDisposable
{
    private static readonly AsyncLocal<ChangeGate?> Current = new();

    private readonly ChangeGate? _outer = Current.Value;
    private readonly Thread _thread = Thread.CurrentThread;
    private readonly CancellationToken _shut;
    private volatile bool _isGone;

    /// <param name="shut">It must fire before the stops of the run cancel any work.</param>
    public ChangeGate(CancellationToken shut) => (_shut, Current.Value) = (shut, this);

    /// <summary>
    /// Call this after the change has taken its stop token. If the gate shuts later, the stop then ends the change.
    /// </summary>
    public static void ThrowIfShut(DeviceLink link) => ThrowIfShut(link, static _ => true);

    /// <summary>
    /// The same for a direct call of a driver. Only the block's own thread is held to it, since a driver's work in the
    /// background, such as the return from Waste, looks no different.
    /// </summary>
    public static void ThrowIfShutOnThisThread(DeviceLink link) =>
        ThrowIfShut(link, static gate => gate._thread == Thread.CurrentThread);

    public void Dispose() => (_isGone, Current.Value) = (true, _outer);

    private static void ThrowIfShut(DeviceLink link, Func<ChangeGate, bool> binds)
    {
        for (var gate = Current.Value; gate is not null; gate = gate._outer)
        {
            if (!gate._isGone && gate._shut.IsCancellationRequested && binds(gate))
            {
                throw link.Fail(
                    FluidError.OperationStopped,
                    "The run of this script block has ended, so nothing was sent. The block can still stop and close "
                        + "with cmdlets. Make other changes after Invoke-FluidProtocol has returned."
                );
            }
        }
    }
}
