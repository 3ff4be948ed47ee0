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
        var isPiped = MyInvocation.ExpectingInput;
        var overlaps = (devices.Count > 1 && AreOnSeveralPorts(devices)) || (isPiped && MayWaitForMoreInput(devices));
        for (var i = 0; i < devices.Count; i++)
        {
            _previous = devices[i];
            if (overlaps)
            {
                Start(devices[i]);
            }
            else
            {
                Drain(0);
                ReadNow(devices[i]);
            }
        }

        Drain(isPiped ? MostPending : 0);
    }

    private protected sealed override void End() => Drain(0);

    private static bool AreOnSeveralPorts(IReadOnlyList<FluidDevice> devices) =>
        devices.Any(device => device.Link.Bus != devices[0].Link.Bus);

    // A device that comes down the pipeline again and again is being polled: its answer must not wait for the next
    // input.
    private bool MayWaitForMoreInput(IReadOnlyList<TDevice> devices) =>
        !devices.Contains(_previous) && (_hasSeveralPorts ??= AreOnSeveralPorts(DeviceRegistry.All));

    private void ReadNow(TDevice device)
    {
        var step = BeginStep(device);
        try
        {
            Emit(Read(device));
        }
        catch (Exception error) when (IsOurs(error))
        {
            step.Failure = error;
        }

        EndStep(step);
    }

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
