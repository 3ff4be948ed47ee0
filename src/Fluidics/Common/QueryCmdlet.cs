using Fluidics.Lines;

namespace Fluidics.Commands;

/// <summary>
/// A cmdlet that only reads. Devices on different ports are read at once, and come out in input order.
/// </summary>
public abstract class QueryCmdlet<TDevice> : DeviceCmdlet<TDevice>
    where TDevice : FluidDevice
{
    /// <summary>How far the queries may run ahead of the output.</summary>
    private const int MostPending = 1024;

    private Queue<(TDevice Device, List<TraceEntry> Frames, Task<object?> Result)>? _pending;
    private PerPortScheduler? _scheduler;
    private TDevice? _previous;
    private bool? _hasSeveralPorts;

    private protected QueryCmdlet() { }

    /// <summary>
    /// Reads one device, and returns an object or a finished list. It may run on another thread, so it must not write
    /// or prompt.
    /// </summary>
    private protected abstract object? Query(TDevice device);

    private protected sealed override void Process(IReadOnlyList<TDevice> devices)
    {
        // A device that comes down the pipeline again and again is being polled: its answer must not wait for the next
        // input.
        var isPiped = MyInvocation.ExpectingInput;
        var overlaps =
            devices.Any(device => device.Link.Bus != devices[0].Link.Bus)
            || (
                isPiped
                && !devices.Contains(_previous)
                && (_hasSeveralPorts ??= DeviceRegistry.All.Select(device => device.Link.Bus).Distinct().Count() > 1)
            );
        foreach (var device in devices)
        {
            _previous = device;
            if (overlaps)
            {
                Start(device);
            }
            else
            {
                Drain(0);
                Try(() => Emit(Read(device)), device);
            }
        }

        Drain(isPiped ? MostPending : 0);
    }

    private protected sealed override void End() => Drain(0);

    private object? Read(TDevice device) => device.RetryAfterStop(() => Query(device), Cancel);

    private void Emit(object? result)
    {
        if (result is not null)
        {
            WriteObject(result, enumerateCollection: true);
        }
    }

    private void Start(TDevice device)
    {
        // The copy keeps this input's parameters while the next is bound.
        var (copy, isVerbose, frames) = ((QueryCmdlet<TDevice>)MemberwiseClone(), IsVerbose, new List<TraceEntry>());
        var result = (_scheduler ??= new PerPortScheduler()).Start(device.Link.Bus, () =>
        {
            var traced = device.Link.Trace.Total;
            try
            {
                return copy.Read(device);
            }
            finally
            {
                frames.AddRange(isVerbose ? device.Link.Trace.Last(device.Link.Trace.Total - traced) : []);
            }
        });
        PendingQueries.Add(device, result);
        (_pending ??= new()).Enqueue((device, frames, result));
    }

    private void Drain(int leave)
    {
        while (_pending is { Count: > 0 } && (_pending.Count > leave || _pending.Peek().Result.IsCompleted))
        {
            var (device, frames, result) = _pending.Dequeue();
            Try(() =>
            {
                Task.WaitAny([result], Cancel);
                WriteFrames(frames);
                Emit(
                    result.Exception?.InnerException is FluidException error
                        ? throw error.At(device.Name, device.Port)
                        : result.GetAwaiter().GetResult()
                );
            });
        }
    }
}
