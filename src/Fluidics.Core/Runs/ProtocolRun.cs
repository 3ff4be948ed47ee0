using System.Collections.Concurrent;
using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>Where a run stands.</summary>
/// <param name="End">When the run should end.</param>
internal sealed record RunPosition(RunStep Step, int Pass, TimeSpan Due, TimeSpan End, RunClock Clock);

/// <summary>One run of a checked protocol. Making it sends nothing.</summary>
internal sealed class ProtocolRun
{
    private readonly VirtualClock[]? _simulated;
    private volatile RunPosition? _position;
    private volatile string? _stopNotice;

    public ProtocolRun(RunPlan plan, RunOptions options)
    {
        ProtocolProblem.ThrowErrors(plan.Problems, plan.Sheet.Path);
        (Plan, Options, Schedule) = (plan, options, new RunSchedule(plan, options));
        Devices = [.. plan.Targets.Select(target => target.Device!)];
        _simulated = !options.RealTime && Devices.All(device => device.Clock is VirtualClock) ? [.. Devices.Select(device => (VirtualClock)device.Clock)] : null;
    }

    public RunPlan Plan { get; }

    public RunOptions Options { get; }

    public RunSchedule Schedule { get; }

    public IReadOnlyList<FluidDevice> Devices { get; }

    /// <summary>Whether waits are skipped, because every device is an in-memory simulator.</summary>
    public bool IsRehearsal => _simulated is not null;

    /// <summary>Null before the first row and once the run is being stopped.</summary>
    public RunPosition? Position => _position;

    /// <summary>Called when a stopped run has halted its devices, if some take a while to come to rest.</summary>
    public Action? Halted { get; set; }

    public Action<string>? Warn { get; set; }

    /// <summary>Where the run stopped early and how its devices stand, as far as is known yet. Null unless it did.</summary>
    public string? StopNotice => _stopNotice;

    /// <summary>
    /// Runs the rows on this thread; <paramref name="confirmed"/> must be quick. Whatever ends the run early, the
    /// devices are brought to their safe states before it is thrown.
    /// </summary>
    public void Execute(Action<ProtocolResult> confirmed, CancellationToken cancel)
    {
        // A stop or a disconnect of any one device ends the run, so that no later row reopens a valve behind it.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource([cancel, .. Devices.Select(device => device.Link.Unit.Epoch)]);
        using var journal = JournalWriter.Open(Options.JournalPath);
        using var clock = new RunClock(_simulated);
        var statuses = Devices.Select(device => Greet(device, cancel)).ToList();
        var start = DateTimeOffset.Now;
        journal.Begin(this, statuses, start);
        clock.Restart();
        ProtocolResult? open = null;
        try
        {
            while (!Schedule.IsOver)
            {
                var (step, due) = (Schedule.Step, Schedule.Due);
                var result = new ProtocolResult(1, Schedule.Pass, step.Row, due);
                _position = new RunPosition(step, Schedule.Pass, due, due + Schedule.TimeAfterDue, clock);
                journal.Idle(IsRehearsal ? TimeSpan.Zero : due - clock.Now);
                clock.WaitUntil(due, stop.Token);

                result.Started = clock.Now;
                journal.Sending(result, isLong: !IsRehearsal && step.Action.ExpectedTime >= TimeSpan.FromSeconds(1));
                open = result;
                step.Action.Run(step.Target.Device!, stop.Token);
                (result.Confirmed, result.Status, open) = (clock.Now, RowStatus.Confirmed, null);

                result.Time = (start + result.Started).LocalDateTime;
                Schedule.Advance(result.Confirmed.Value);
                try
                {
                    journal.Confirmed(result, step, Schedule.IsOver ? null : Schedule.Step.Row.Row);
                }
                finally
                {
                    confirmed(result);
                }
            }
        }
        catch (Exception error)
        {
            _position = null;
            if (Abort(error, open, journal, clock, cancel) is { } failure)
            {
                throw failure;
            }

            throw;
        }

        journal.End(RunOutcome.Completed, clock.Now);
    }

    // A device that is not there should show before the first row, not hours into the run.
    private FluidStatus Greet(FluidDevice device, CancellationToken cancel)
    {
        try
        {
            var status = device.GetSummary(cancel);
            if (!status.IsHealthy)
            {
                Warn?.Invoke($"{device.Name} is not healthy as the run begins: {status.Summary}");
            }

            return status;
        }
        catch (FluidException error)
        {
            var row = Plan.Steps.First(step => step.Target.Device == device).Row.Row;
            throw Restate(error, $"Row {row} needs this device, so the run did not begin and nothing was moved. {error.Reason}");
        }
    }

    // Returns the error to throw in place of a device's, or of a stop from elsewhere.
    private FluidException? Abort(Exception error, ProtocolResult? open, JournalWriter journal, RunClock clock, CancellationToken cancel)
    {
        var isCancelled = error is OperationCanceledException && cancel.IsCancellationRequested;
        var cause = error as FluidException ?? (error is OperationCanceledException && !isCancelled
            ? new FluidException(FluidError.OperationStopped, "A device of the run was stopped or disconnected from elsewhere.")
            : null);
        var isSettled = cause?.Error is FluidError.DeviceRefused or FluidError.DeviceFault or FluidError.VerifyFailed or FluidError.InvalidArgument or FluidError.NotSupported;
        open?.Status = isSettled ? RowStatus.Failed : RowStatus.InDoubt;
        journal.Stopping(open, cause?.Error, cause?.Reason ?? (isCancelled ? "The run was cancelled." : error.Message), clock.Now);

        var where = open is not null ? $"{open} {(isSettled ? "failed" : "is in doubt")}, and the run stopped."
            : Schedule.IsOver ? "The run stopped after its last row."
            : $"The run stopped before row {Schedule.Step.Row.Row}{(Schedule.Pass > 1 ? $" of pass {Schedule.Pass}" : "")}.";
        _stopNotice = $"{where} Its devices are on their way to their safe states; check them with Get-FluidStatus.";

        var unsafeOnes = new ConcurrentQueue<string>();
        SafeStop.Run(Devices, IsRehearsal, () => Halted?.Invoke(), (device, problem) =>
        {
            journal.Safe(device, problem, clock.Now);
            if (problem is not null)
            {
                unsafeOnes.Enqueue($"{device.Name} could NOT be put in its safe state, so check it now: {problem}");
            }
        });
        journal.End(error is OperationCanceledException ? RunOutcome.Cancelled : RunOutcome.Faulted, clock.Now);

        var safety = unsafeOnes.IsEmpty ? "Every device of the run is in its safe state." : string.Join(" ", unsafeOnes);
        _stopNotice = $"{where} {safety}";
        return cause is null ? null : Restate(cause, $"{where} {cause.Reason} {safety}");
    }

    private static FluidException Restate(FluidException error, string reason)
    {
        var restated = new FluidException(error.Error, reason, error) { DeviceCode = error.DeviceCode, Received = error.Received };
        return error.Device is null ? restated : restated.At(error.Device, error.Port!);
    }
}
