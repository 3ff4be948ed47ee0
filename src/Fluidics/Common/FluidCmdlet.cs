using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>What every cmdlet shares: cancellation, and the map from exceptions to error ids.</summary>
public abstract partial class FluidCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private bool _isRefused;

    static FluidCmdlet() => Simulators.RegisterScheme();

    private protected FluidCmdlet()
    {
    }

    /// <summary>Fires on Ctrl+C, and when the pipeline ends early.</summary>
    private protected CancellationToken Cancel => _stop.Token;

    // The source is not disposed: work in the background may still be looking at its token.
    public void Dispose()
    {
        _stop.Cancel();
        Finish();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => _isRefused = !Try(Begin);

    protected sealed override void ProcessRecord() => _ = _isRefused || Try(Process);

    protected sealed override void EndProcessing() => _ = _isRefused || Try(End);

    protected sealed override void StopProcessing() => _stop.Cancel();

    /// <summary>After an error here, <see cref="Process"/> and <see cref="End"/> do not run.</summary>
    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

    private protected virtual void End()
    {
    }

    /// <summary>Runs last, however the cmdlet ends. It can write nothing.</summary>
    private protected virtual void Finish()
    {
    }

    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Runs work, and writes its failure as a non-terminating error. With a device, -Verbose shows the frames.</summary>
    private protected bool Try(Action work, FluidDevice? device = null)
    {
        var traced = device?.Link.Trace.Total ?? 0;
        FluidException? failure = null;
        try
        {
            work();
        }
        catch (FluidException error)
        {
            failure = error;
        }
        catch (OperationCanceledException error)
        {
            failure = Cancel.IsCancellationRequested
                ? throw new PipelineStoppedException()
                : new FluidException(FluidError.OperationStopped, "The device was stopped or disconnected from elsewhere before the command had finished. Read its state before you go on.", error);
        }

        CompleteProgress();
        if (device is not null)
        {
            WriteFrames(device, traced);
        }

        if (failure is not null)
        {
            WriteError(failure, device);
        }

        return failure is null;
    }

    private protected void WriteError(FluidException error, FluidDevice? device = null) =>
        WriteError(new ErrorRecord(device is null ? error : error.At(device.Name, device.Port), error.Error.ToString(), CategoryOf(error.Error), error.Device));

    private static ErrorCategory CategoryOf(FluidError error) => error switch
    {
        FluidError.InvalidArgument => ErrorCategory.InvalidArgument,
        FluidError.InvalidFile => ErrorCategory.InvalidData,
        FluidError.DeviceNotFound or FluidError.PortNotFound => ErrorCategory.ObjectNotFound,
        FluidError.PortBusy => ErrorCategory.ResourceBusy,
        FluidError.PortAccessDenied or FluidError.ReadOnly => ErrorCategory.PermissionDenied,
        FluidError.ConnectionLost => ErrorCategory.ConnectionError,
        FluidError.NoReply or FluidError.MoveTimeout => ErrorCategory.OperationTimeout,
        FluidError.BadReply => ErrorCategory.ProtocolError,
        FluidError.WrongDevice or FluidError.OutcomeUnknown or FluidError.VerifyFailed => ErrorCategory.InvalidResult,
        FluidError.AddressInUse => ErrorCategory.ResourceExists,
        FluidError.NotSupported => ErrorCategory.NotImplemented,
        FluidError.OperationStopped => ErrorCategory.OperationStopped,
        _ => ErrorCategory.DeviceError,
    };
}
