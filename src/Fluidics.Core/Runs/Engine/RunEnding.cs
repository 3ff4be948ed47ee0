namespace Fluidics.Runs;

/// <summary>The early end of a run: it asks the supervisor to stop every device, and says how that went.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Design",
    "CA1001",
    Justification = "The source's token outlives the run, and it has no timer."
)]
internal sealed class RunEnding(ProtocolRun run)
{
    public const string FromElsewhere = "A device of the run was stopped or disconnected from elsewhere.";

    private readonly CancellationTokenSource _begun = new();
    private readonly StopBatch _stops = new();
    private readonly List<FluidDevice> _unsettled = [];
    private readonly List<string> _problems = [];
    private volatile string? _notice;

    public bool HasBegun => _begun.IsCancellationRequested;

    /// <summary>Fires just before the first stop. A handler must be quick.</summary>
    public CancellationToken Begun => _begun.Token;

    /// <summary>
    /// Where the run stopped early and how its devices stand, as far as is known yet. Null unless it did.
    /// </summary>
    public string? Notice => _notice;

    /// <summary>
    /// A sentence for each device that could not be made safe, or not in all its parts. It is whole once the run has
    /// ended.
    /// </summary>
    public IReadOnlyList<string> Problems => _problems;

    /// <summary>A read-only device is only watched.</summary>
    private IEnumerable<FluidDevice> Stoppable => run.Devices.Where(device => !device.ReadOnly);

    public static string ReasonFor(ProtocolRun run) => run.StopReason ?? FromElsewhere;

    /// <summary>Starts the stops, once, and does not wait for them. Any thread may call it.</summary>
    public void Begin()
    {
        lock (_stops)
        {
            if (!HasBegun)
            {
                _begun.Cancel();

                // Skipping clocks add up the waits of parallel threads, so simulators go one by one, later.
                _stops.Add(run.IsRehearsal ? [] : Stoppable);
            }
        }
    }

    /// <summary>Makes the devices safe after an error, on the run's thread.</summary>
    /// <returns>
    /// The error to throw in its place. Null for one that is not ours, and for the caller's own cancellation.
    /// </returns>
    public FluidException? See(Exception error, RowRunner rows, JournalWriter journal, CancellationToken cancel)
    {
        Begin();
        var cause = CauseOf(error, journal, cancel);
        var where = Announce(
            cause,
            cause?.Reason ?? (error is OperationCanceledException ? "The run was cancelled." : error.Message),
            rows
        );
        _notice = $"{where} Its devices are on their way to their safe states; check them with Get-FluidStatus.";

        AwaitStops(rows.Moves);
        rows.Moves.GiveBackAfterStop();
        var isCancelled = error is OperationCanceledException && cause?.Error is null or FluidError.OperationStopped;
        run.Tell(new RunEnded(isCancelled ? RunOutcome.Cancelled : RunOutcome.Faulted));
        journal.FinishQuietly(isFailureKnown: cause is not null && cause == journal.Failure);

        var safety = string.Join(" ", _problems.DefaultIfEmpty("Every device of the run is in its safe state."));
        _notice = $"{where} {safety}";
        if (cause is not null && !isCancelled && !cancel.IsCancellationRequested && !Departure.IsExiting)
        {
            // The error tells of them. After a cancellation nobody may be there to read one.
            _stops.WithdrawNotices();
        }

        return cause?.Restate($"{where} {cause.Reason} {safety}");
    }

    private static string FateOf(RowStatus status, string? stage) =>
        status switch
        {
            RowStatus.Failed => "failed",
            RowStatus.Interrupted => stage ?? "was cut short",
            _ => "is in doubt",
        };

    private FluidException? CauseOf(Exception error, JournalWriter journal, CancellationToken cancel) =>
        error is not OperationCanceledException ? error as FluidException
        : cancel.IsCancellationRequested ? null
        : journal.Failure ?? new FluidException(FluidError.OperationStopped, ReasonFor(run));

    /// <returns>A sentence that says where the run stopped.</returns>
    private string Announce(FluidException? cause, string message, RowRunner rows)
    {
        var (open, schedule) = (rows.Open, run.Schedule);
        var hasFailed =
            cause?.Error
            is FluidError.DeviceRefused
                or FluidError.DeviceFault
                or FluidError.VerifyFailed
                or FluidError.InvalidArgument
                or FluidError.NotSupported
                or FluidError.Interlock
                or FluidError.WaitTimeout
                or FluidError.ScriptFailed;
        open?.Status = hasFailed ? RowStatus.Failed : open.Status;
        run.Tell(new RunStopping(open, rows.WasSent, cause?.Error, message));

        return open is not null && rows.WasSent ? $"{open} {FateOf(open.Status, rows.Stage)}, and the run stopped."
            : schedule.IsOver ? "The run stopped after its last row."
            : "The run stopped before row "
                + $"{schedule.Step.Row.Row}{(schedule.Pass > 1 ? $" of pass {schedule.Pass}" : "")}.";
    }

    private void AwaitStops(MoveMaker moves)
    {
        var devices = StopBatch.InOrder(Stoppable).ToList();
        if (!run.IsRehearsal)
        {
            // The next run may have them now: its changes come after the stops.
            _unsettled.AddRange(devices);
            run.Holder.Dispose();
        }

        foreach (var device in devices)
        {
            if (run.IsRehearsal)
            {
                _unsettled.Add(device);
                _stops.Add([device]);
            }

            _stops.Wait(device, CancellationToken.None, () => TellOfSettled(moves));
            TellOfSettled(moves);
        }
    }

    // One device that is out of reach does not keep the others' news from the journal.
    private void TellOfSettled(MoveMaker moves)
    {
        foreach (var device in _unsettled.FindAll(_stops.IsOver))
        {
            _unsettled.Remove(device);
            var problem = _stops.FailureOf(device)?.Reason;
            if (problem is not null)
            {
                _problems.Add($"{device.Name} could NOT be put in its safe state, so check it now: {problem}");
            }
            else if (device.Link.Shared.Stops.Caveat is { } caveat)
            {
                _problems.Add($"{device.Name}: {caveat}");
                run.Tell(new RunWarned($"{device.Name}: {caveat}"));
            }

            run.Tell(new DeviceStopped(device, problem));
            if (problem is null)
            {
                moves.NoteStopped(device);
            }
        }
    }
}
