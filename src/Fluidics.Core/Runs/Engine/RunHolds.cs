namespace Fluidics.Runs;

/// <summary>Something outside the run that a row waits for.</summary>
/// <param name="Finding">Says how things stand, for the error when the time is up.</param>
internal sealed record Awaited(Func<CancellationToken, bool> IsMet, Func<string> Finding, TimeSpan? Timeout)
{
    /// <summary>The question, if a person is waited for.</summary>
    public string? Prompt { get; init; }

    /// <summary>The script, if one is waited for.</summary>
    public ScriptJob? Job { get; init; }
}

/// <summary>
/// Every wait of a run. In each, the run goes on checking its devices, and can be stopped, suspended or told to skip.
/// </summary>
internal sealed class RunHolds(ProtocolRun run, MoveMaker moves, LossCheck losses, CancellationToken stop) : IDisposable
{
    public static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    private CancellationTokenSource? _wake;

    /// <summary>
    /// How much later than planned the row in hand ends on purpose. It is less than zero after a skip.
    /// </summary>
    public TimeSpan Excused { get; set; }

    private RunClock Clock => run.Clock;

    private RunSchedule Schedule => run.Schedule;

    /// <summary>Fires on a stop, and on the next request.</summary>
    private CancellationToken Wake
    {
        get
        {
            stop.ThrowIfCancellationRequested();
            if (_wake?.IsCancellationRequested != false)
            {
                _wake?.Dispose();
                _wake = CancellationTokenSource.CreateLinkedTokenSource(stop, run.Control.Wake);
            }

            return _wake.Token;
        }
    }

    /// <summary>Waits for the next row to be due.</summary>
    /// <param name="finish">Waits out the last stretch, once the checks have to end.</param>
    public void HoldForRow(Action<TimeSpan, CancellationToken> finish) =>
        Hold(Schedule.NotBefore, finish, isInRow: false);

    /// <summary>The wait of a Wait row.</summary>
    public void HoldUntil(TimeSpan end) => Hold(end, Clock.WaitUntil, isInRow: true);

    /// <summary>The wait of a dose. It ends early if the run is to be suspended.</summary>
    public void HoldDose(TimeSpan end)
    {
        run.Tell(new RowHolding(Schedule.Number, end) { IsDose = true });
        for (
            var wake = Wake;
            !run.Control.IsSuspendWanted && !Try(() => Watch(end, Clock.WaitUntil, wake));
            wake = Wake
        ) { }
    }

    /// <summary>Suspends the run in a dose whose feed is at rest.</summary>
    /// <returns>Whether the rest of the dose is to be skipped.</returns>
    public bool PauseDose(TimeSpan left)
    {
        Delay(Suspend().Time);
        return TakeSkip(left, "dose");
    }

    public bool IsAnswered(CancellationToken cancel) => run.Control.IsAnswered(Schedule.Number);

    /// <summary>Waits for something outside the run. A rehearsal does not.</summary>
    public void HoldFor(Awaited awaited)
    {
        if (run.IsRehearsal)
        {
            return;
        }

        var end = Clock.Now + awaited.Timeout;
        var holding = new RowHolding(Schedule.Number, null) { Prompt = awaited.Prompt, Job = awaited.Job };
        run.Tell(holding);
        run.MoveTo(FluidRunState.Waiting);
        for (var isMet = false; !isMet;)
        {
            var wake = Wake;
            if (run.Control.IsSuspendWanted)
            {
                // Nobody is late for a run that is suspended.
                end += Suspend().Time;
                run.Tell(holding);
                run.MoveTo(FluidRunState.Waiting);
            }
            else
            {
                isMet = awaited.Job is null && TakeSkip(null, "wait");
                Try(() => isMet = isMet || Look(awaited, end, wake));
            }
        }

        run.MoveTo(FluidRunState.Running);
    }

    public void Dispose() => _wake?.Dispose();

    private bool Look(Awaited awaited, TimeSpan? end, CancellationToken wake)
    {
        if (awaited.IsMet(wake))
        {
            return true;
        }

        if (Clock.Now >= end)
        {
            throw new FluidException(
                FluidError.WaitTimeout,
                $"{awaited.Finding()} after the row's Timeout of {Durations.Format(awaited.Timeout!.Value)}. "
                    + "Look for the cause, then go on with -Resume if the run has a journal."
            );
        }

        losses.WatchNowAndThen(wake);
        Clock.WaitUntil(Durations.Min(Clock.Now + Poll, end ?? TimeSpan.MaxValue), wake);
        return false;
    }

    private void Hold(TimeSpan end, Action<TimeSpan, CancellationToken> finish, bool isInRow)
    {
        for (var (isTold, isOver) = (!isInRow, false); !isOver;)
        {
            var wake = Wake;
            if (run.Control.IsSuspendWanted)
            {
                // An incubation goes on meanwhile. A time in which liquid should move is made up for.
                var (time, wasFlowing) = Suspend();
                var delay = wasFlowing ? time : Durations.Min(time, Durations.Max(Clock.Now - end, TimeSpan.Zero));
                Delay(delay);
                (end, isTold) = (end + delay, !isInRow);
                continue;
            }

            if (!isTold)
            {
                run.Tell(new RowHolding(Schedule.Number, end));
                isTold = true;
            }

            run.MoveTo(FluidRunState.Waiting);
            isOver = (end > Clock.Now && TakeSkip(end - Clock.Now, "wait")) || Try(() => Watch(end, finish, wake));
            run.MoveTo(FluidRunState.Running);
        }
    }

    private void Watch(TimeSpan end, Action<TimeSpan, CancellationToken> finish, CancellationToken wake)
    {
        losses.WatchUntil(end, wake);
        finish(end, wake);
    }

    /// <summary>False if a request has cut the work short.</summary>
    private bool Try(Action work)
    {
        try
        {
            work();
            return true;
        }
        catch (OperationCanceledException) when (_wake!.IsCancellationRequested && !stop.IsCancellationRequested)
        {
            return false;
        }
    }

    private bool TakeSkip(TimeSpan? left, string what)
    {
        if (!run.Control.TakeSkip(Schedule.Number))
        {
            return false;
        }

        var rest = Durations.Max(left ?? TimeSpan.Zero, TimeSpan.Zero);
        var amount = left is null ? "" : $" with {Elapsed.Brief(rest)} left";
        run.Tell(new RunWarned($"Row {Schedule.Step.Row.Row}: the {what} was skipped{amount}, by Resume-FluidRun."));
        Delay(-rest);
        return true;
    }

    /// <summary>Moves the rest of the run on purpose, so that no row counts as late or is cut short for it.</summary>
    private void Delay(TimeSpan time)
    {
        Schedule.Delay(time);
        Excused += time;
        run.Tell(new Rescheduled(Schedule.Place));
        run.TellAhead();
    }

    /// <returns>How long it took, and whether it has held up a flow.</returns>
    private (TimeSpan Time, bool WasFlowing) Suspend()
    {
        var (began, before) = (Clock.Now, moves.Parts.All);
        if (run.State == FluidRunState.Waiting)
        {
            run.MoveTo(FluidRunState.Running);
        }

        var wasFlowing = Standstill.Stop(moves, [.. moves.Flows.Running], before);
        run.Tell(new RunSuspended(wasFlowing));
        run.MoveTo(FluidRunState.Suspended);
        for (var wake = Wake; run.Control.IsSuspendWanted; wake = Wake)
        {
            wake.WaitHandle.WaitOne();
        }

        run.MoveTo(FluidRunState.Running);
        run.Tell(new RunResumed());
        Standstill.PutBack(moves, before);
        return (Clock.Now - began, wasFlowing);
    }
}
