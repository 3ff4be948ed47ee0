namespace Fluidics.Hamilton;

// The manual's program flow (4.2.3, 4.4.1): send, wait for the end, confirm.
public sealed partial class Mvp
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Waits until the unit is ready, and confirms a move that was not waited for. Cancelling terminates the command
    /// string.
    /// </summary>
    public void Wait(WaitOptions? wait = null, CancellationToken cancel = default) => AwaitReady(wait, cancel);

    internal MvpAnswer AwaitReady(WaitOptions? wait, CancellationToken cancel)
    {
        var caller = cancel;
        using var scope = Link.BeginWait(ref cancel);
        if (!ReadOnly)
        {
            // A stop has terminated the string itself.
            scope.IfCancelled(Termination, token => _ = caller.IsCancellationRequested ? Terminate(token) : null);
        }

        return Finish(Memory.Running ?? MvpJob.Unknown, wait, cancel);
    }

    /// <summary>
    /// What a cancelled <see cref="Wait"/> does, for a caller that was cancelled before it began to wait.
    /// </summary>
    internal void TerminateInBackground()
    {
        if (!ReadOnly && State != DeviceState.Closed)
        {
            StopSupervisor.Request(Link, new CleanUpGoal(Termination, Halt));
        }
    }

    /// <summary>
    /// Runs one change from start to end. No other frame reaches the unit between what <paramref name="plan"/> asks and
    /// the command.
    /// </summary>
    private MvpAnswer Perform(Func<CancellationToken, MvpJob> plan, WaitOptions? wait, CancellationToken cancel)
    {
        using var scope = BeginChange(ref cancel);
        AwaitLastMove(wait, cancel);

        MvpJob job;
        MvpAnswer? accepted = null;
        FluidException? doubt = null;
        var held = cancel;
        using (Link.HoldFrames(ref held))
        {
            job = plan(held);
            scope.IfCancelled(Termination, Halt);
            try
            {
                accepted = _channel.Start(job, held);
                job = job with { Due = Clock.Now + job.Time.Shortest };
            }
            catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
            {
                doubt = error;
            }
        }

        accepted ??= Recover(job, doubt!, cancel);
        ThrowIfRefused(accepted, job);
        if (accepted.AnswersRepeat && job is { WasIdle: false, IsProvable: true })
        {
            accepted = Recover(
                job,
                Fail(
                    FluidError.OutcomeUnknown,
                    $"The first reply to '{job.Command}' was lost, and may have been a refusal."
                ),
                cancel
            );
        }

        Memory.Running = job;
        var result = wait is { NoWait: true } ? accepted : Finish(job, wait, cancel) with { Data = accepted.Data };
        scope.Complete();
        return result;
    }

    /// <summary>
    /// Asks the unit whether an unanswered command ran. Returns its status if so, and throws <paramref name="doubt"/>
    /// if it cannot tell.
    /// </summary>
    private MvpAnswer Recover(MvpJob job, FluidException doubt, CancellationToken cancel)
    {
        try
        {
            var status = _channel.Poll(cancel);
            if (job.WasIdle && status.IsBusy)
            {
                return status;
            }

            if (job.IsProvable && _channel.CanAsk(MvpQuery.Condition))
            {
                return status is { IsBusy: false } ? Conclude(job, status, cancel) : Finish(job, null, cancel);
            }
        }
        catch (FluidException error) when (error.Error is not (FluidError.DeviceFault or FluidError.ConnectionLost))
        {
            throw error.IsLineFault
                ? doubt
                : Fail(FluidError.OutcomeUnknown, $"{doubt.Reason} Asked afterwards: {error.Reason}");
        }

        throw doubt;
    }

    private MvpAnswer Finish(MvpJob job, WaitOptions? wait, CancellationToken cancel)
    {
        var polls = new PollLoop(Clock, wait, job.Time.Expected, job.Time.Longest?.Times(1.5) + Patience);
        try
        {
            var status = _channel.AwaitEnd(job, polls, heedsErrors: true, cancel) ?? throw StillBusy(polls);
            Memory.Ended(job);
            return Conclude(job, status, cancel);
        }
        catch (FluidException error) when (error.IsLineFault && job.Command.Length > 0)
        {
            throw error
                .At(Name, Port)
                .Restate(
                    $"{error.Reason} {Require.Quote(job.Command)} had been sent, "
                        + "and the unit goes on with it: Wait-Mvp and Get-MvpStatus tell how it ends."
                );
        }
    }

    private MvpAnswer Conclude(MvpJob job, MvpAnswer status, CancellationToken cancel)
    {
        if (status.Error != MvpError.None)
        {
            throw MvpErrors.For(status, job).At(Name, Port);
        }

        job.Confirm?.Invoke(cancel);
        return status;
    }

    private void AwaitLastMove(WaitOptions? wait, CancellationToken cancel)
    {
        if (Memory.Running is { IsBrief: true })
        {
            AwaitRest(cancel, wait);
        }
    }

    /// <summary>Waits out a move that is under way, however it ends.</summary>
    private MvpAnswer AwaitRest(CancellationToken cancel, WaitOptions? wait = null)
    {
        var job = Memory.Running ?? MvpJob.Unknown;
        var polls = new PollLoop(Clock, wait, null, MvpRunTime.Initialization.Longest + Patience);
        var status = _channel.AwaitEnd(job, polls, heedsErrors: false, cancel) ?? throw StillBusy(polls);
        Memory.Ended(job);
        return status;
    }

    private void ThrowIfRefused(MvpAnswer acknowledgement, MvpJob job)
    {
        // A unit that has set to work may still show the fault of the command before.
        if (acknowledgement.Error != MvpError.None && (acknowledgement.IsRefusal || !acknowledgement.IsBusy))
        {
            throw MvpErrors.For(acknowledgement, job).At(Name, Port);
        }
    }

    private FluidException StillBusy(PollLoop polls) =>
        Fail(
            FluidError.MoveTimeout,
            $"The unit is still busy after {Durations.Format(polls.Timeout!.Value)}, and goes on. "
                + "Wait for it with Wait-Mvp, end it with Stop-FluidDevice, or give a longer -Timeout."
        );
}
