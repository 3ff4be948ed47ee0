using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>What every cmdlet shares: cancellation, and the map from exceptions to error ids.</summary>
public abstract partial class FluidCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private bool _isRefused;

    static FluidCmdlet()
    {
        Simulators.RegisterScheme();
        ExitSignals.IsInterruptHandled = true;
    }

    private protected FluidCmdlet() { }

    /// <summary>Fires on Ctrl+C, and when the pipeline ends early.</summary>
    private protected CancellationToken Cancel => _stop.Token;

    /// <summary>Whether the cmdlet stops something, so that nothing may keep it from running.</summary>
    private protected virtual bool IsStopping => false;

    // The source is not disposed: work in the background may still be looking at its token.
    public void Dispose()
    {
        _stop.Cancel();
        Finish();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing()
    {
        // Under -WarningAction Stop a notice ends the command, so one that makes devices safe tells it last.
        if (!IsStopping)
        {
            WriteNotices();
        }

        _isRefused = !Try(Begin);
    }

    protected sealed override void ProcessRecord()
    {
        if (_isRefused)
        {
            return;
        }

        var step = BeginStep(null);
        try
        {
            Process();
        }
        catch (Exception error) when (IsOurs(error))
        {
            step.Failure = error;
        }

        EndStep(step);
    }

    protected sealed override void EndProcessing()
    {
        _ = _isRefused || Try(End);
        TraceFile.AwaitAll();
        WriteNotices();
    }

    protected sealed override void StopProcessing() => _stop.Cancel();

    /// <summary>After an error here, <see cref="Process"/> and <see cref="End"/> do not run.</summary>
    private protected virtual void Begin() { }

    private protected virtual void Process() { }

    private protected virtual void End() { }

    /// <summary>Runs last, however the cmdlet ends. It can write nothing.</summary>
    private protected virtual void Finish() { }

    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>
    /// Runs work, and writes its failure as a non-terminating error. With a device, -Verbose shows the frames.
    /// </summary>
    private protected bool Try(Action work, FluidDevice? device = null)
    {
        var step = BeginStep(device);
        try
        {
            work();
        }
        catch (Exception error) when (IsOurs(error))
        {
            step.Failure = error;
        }

        return EndStep(step);
    }

    private protected static bool IsOurs(Exception error) => error is FluidException or OperationCanceledException;

    /// <summary>
    /// With <see cref="EndStep"/>, does what <see cref="Try"/> does without a delegate on the way to the wire.
    /// </summary>
    private protected static WorkStep BeginStep(FluidDevice? device) => new(device, device?.Link.Trace.Total ?? 0);

    /// <returns>Whether the step succeeded.</returns>
    private protected bool EndStep(WorkStep step)
    {
        if (step.Failure is OperationCanceledException && Cancel.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }

        CompleteProgress();
        if (step.Device is { } device)
        {
            WriteFrames(device, step.Traced);
        }

        if (step.Failure is { } failure)
        {
            WriteError(
                failure as FluidException
                    ?? new FluidException(
                        FluidError.OperationStopped,
                        "The device was stopped or disconnected from elsewhere before "
                            + "the command had finished. Read its state before you go on.",
                        failure
                    ),
                step.Device
            );
        }

        return step.Failure is null;
    }

    private protected void WriteError(FluidException error, FluidDevice? device = null)
    {
        error = OtherRuns.NameHolder(device is null ? error : error.At(device.Name, device.Port));
        WriteError(new ErrorRecord(error, error.Error.ToString(), CategoryOf(error.Error), error.Device));
    }

    private static ErrorCategory CategoryOf(FluidError error) =>
        error switch
        {
            FluidError.InvalidArgument => ErrorCategory.InvalidArgument,
            FluidError.InvalidFile => ErrorCategory.InvalidData,
            FluidError.DeviceNotFound or FluidError.RunNotFound or FluidError.PortNotFound =>
                ErrorCategory.ObjectNotFound,
            FluidError.PortBusy or FluidError.DeviceInUse => ErrorCategory.ResourceBusy,
            FluidError.PortAccessDenied or FluidError.ReadOnly => ErrorCategory.PermissionDenied,
            FluidError.ConnectionLost => ErrorCategory.ConnectionError,
            FluidError.NoReply or FluidError.MoveTimeout or FluidError.RunLate or FluidError.WaitTimeout =>
                ErrorCategory.OperationTimeout,
            FluidError.Interlock or FluidError.ScriptFailed => ErrorCategory.InvalidOperation,
            FluidError.BadReply => ErrorCategory.ProtocolError,
            FluidError.WrongDevice or FluidError.OutcomeUnknown or FluidError.VerifyFailed =>
                ErrorCategory.InvalidResult,
            FluidError.AddressInUse => ErrorCategory.ResourceExists,
            FluidError.NotSupported => ErrorCategory.NotImplemented,
            FluidError.OperationStopped => ErrorCategory.OperationStopped,
            _ => ErrorCategory.DeviceError,
        };

    /// <param name="Traced">How many entries the device's trace had when the step began.</param>
    private protected record struct WorkStep(FluidDevice? Device, long Traced, Exception? Failure = null);
}
