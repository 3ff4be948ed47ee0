namespace Fluidics.Hamilton;

/// <summary>
/// The manual's program flow (4.2.3, 4.4.1): send a command string, wait for its end, and confirm it.
/// </summary>
/// <param name="awaitRestart">Waits until a unit that was reset answers as itself again.</param>
internal sealed class MvpJobRunner(
    DeviceLink link,
    MvpChannel channel,
    MvpReader reader,
    Action<WaitOptions?, CancellationToken> awaitRestart
)
{
    public const string Termination = "The termination of the command string";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private MvpMemory Memory => channel.Memory;

    /// <summary>
    /// Runs one change from start to end. No other frame reaches the unit between what <paramref name="plan"/> asks and
    /// the command.
    /// </summary>
    public MvpAnswer Perform(Func<CancellationToken, MvpJob> plan, WaitOptions? wait, CancellationToken cancel)
    {
        using var scope = link.BeginChange(ref cancel);
        AwaitLastMove(wait, cancel);

        MvpJob job;
        MvpAnswer? accepted = null;
        FluidException? doubt = null;
        var held = cancel;
        using (link.HoldFrames(ref held))
        {
            job = plan(held) with { OldError = Memory.LastError };
            scope.IfCancelled(Termination, token => Terminate(token));
            try
            {
                accepted = channel.Start(job, held);
                job = job with { Due = link.Clock.Now + job.Time.Shortest };
            }
            catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
            {
                doubt = error;
            }
        }

        if (accepted is not null)
        {
            ThrowIfRefused(accepted, job);
            if (accepted.AnswersRepeat && job is { WasIdle: false, IsProvable: true })
            {
                doubt = link.Fail(
                    FluidError.OutcomeUnknown,
                    $"The first reply to '{job.Command}' was lost, and may have been a refusal."
                );
            }
        }

        // A string that may have arrived counts as the user's wish.
        Memory.NoteAccepted(job);
        accepted = doubt is null ? accepted! : Recover(job, doubt, cancel);
        Memory.Running = job = accepted is { IsBusy: true, Error: not MvpError.None }
            ? job with
            {
                OldError = accepted.Error,
            }
            : job;

        var result = wait is { NoWait: true } ? Glance(job, accepted, cancel) : Finish(job, wait, cancel);
        scope.Complete();
        return result with { Data = accepted.Data };
    }

    /// <summary>
    /// Resumes a string that may be halted. It does not queue behind other changes, since one of them may be waiting
    /// for that string.
    /// </summary>
    public MvpAnswer Release(WaitOptions? wait, CancellationToken cancel)
    {
        link.ThrowIfReadOnly();
        link.Shared.ForgetLearned();
        var job = MvpJob.Unknown with { Command = "R" };
        var accepted = channel.Start(job, cancel);
        ThrowIfRefused(accepted, job);
        return wait is { NoWait: true } ? Glance(job, accepted, cancel) : AwaitReady(wait, cancel);
    }

    /// <summary>Resets the unit. It forgets its sequence number, so a repeat would reset it again.</summary>
    public void Reset(WaitOptions? wait, CancellationToken cancel)
    {
        var job = new MvpJob(MvpCommandString.Reset, "Restarting", MvpRunTime.Instant) { MayRepeat = false };
        FluidException? doubt = null;
        try
        {
            ThrowIfRefused(channel.Start(job, cancel), job);
        }
        catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
        {
            doubt = error;
        }

        Memory.Running = null;
        Memory.NoteAccepted(job);
        link.Shared.ForgetLearned();
        if (wait is not { NoWait: true } || doubt is not null)
        {
            awaitRestart(wait, cancel);
        }

        if (doubt is not null && !reader.ShowsRestart(cancel))
        {
            throw doubt;
        }
    }

    public MvpAnswer Terminate(CancellationToken cancel)
    {
        Memory.Running = MvpJob.Terminated;
        return channel.Terminate(cancel);
    }

    /// <summary>Terminates ahead of queued work, which may be waiting for the very string that this ends.</summary>
    public MvpAnswer Interrupt(
        Func<CancellationToken, MvpAnswer> terminate,
        WaitOptions? wait,
        CancellationToken cancel
    )
    {
        MvpAnswer? answer = null;
        link.Interrupt(token => answer = terminate(token), cancel);
        if (wait is not { NoWait: true })
        {
            return AwaitRest(wait, cancel);
        }

        return answer!.IsBusy ? answer : channel.Ask(MvpQuery.Status, cancel);
    }

    /// <summary>What a cancelled wait does, for a caller that was cancelled before it began to wait.</summary>
    public void TerminateInBackground()
    {
        if (!link.IsReadOnly && link.State != DeviceState.Closed)
        {
            StopSupervisor.Request(link, new CleanUpGoal(Termination, token => Terminate(token)));
        }
    }

    /// <inheritdoc cref="Mvp.Wait"/>
    public MvpAnswer AwaitReady(WaitOptions? wait, CancellationToken cancel)
    {
        var caller = cancel;
        using var scope = link.BeginWait(ref cancel);
        if (!link.IsReadOnly)
        {
            // A stop has terminated the string itself.
            scope.IfCancelled(Termination, token => _ = caller.IsCancellationRequested ? Terminate(token) : null);
        }

        return Finish(Memory.Running ?? MvpJob.Unknown, wait, cancel);
    }

    public void AwaitLastMove(WaitOptions? wait, CancellationToken cancel)
    {
        if (Memory.Running is { IsBrief: true })
        {
            AwaitRest(wait, cancel);
        }
    }

    /// <summary>Waits out a move that is under way, however it ends.</summary>
    public MvpAnswer AwaitRest(WaitOptions? wait, CancellationToken cancel)
    {
        var job = Memory.Running ?? MvpJob.Unknown;
        var polls = new PollLoop(link.Clock, wait, null, MvpRunTime.Initialization.Longest + Patience);
        var status = channel.AwaitEnd(job, polls, heedsErrors: false, cancel) ?? throw StillBusy(polls);
        Memory.Ended(job);
        return status;
    }

    /// <summary>Waits for the end of a job that the unit has taken, and confirms it.</summary>
    public MvpAnswer Finish(MvpJob job, WaitOptions? wait, CancellationToken cancel)
    {
        try
        {
            var status = job.Resets ? AwaitEndAndRestart(job, wait, cancel) : AwaitEnd(job, wait, cancel);
            Memory.Ended(job);
            return Conclude(job, status, cancel);
        }
        catch (FluidException error) when (error.IsLineFault && job.Command.Length > 0)
        {
            throw error
                .At(link.Name, link.PortName)
                .Restate(
                    $"{error.Reason} {Require.Quote(job.Command)} had been sent, "
                        + "and the unit goes on with it: Wait-Mvp and Get-MvpStatus tell how it ends."
                );
        }
    }

    /// <summary>Judges a job by the status at its end, and by its result.</summary>
    public MvpAnswer Conclude(MvpJob job, MvpAnswer status, CancellationToken cancel)
    {
        ThrowIfFailed(job, status, cancel);
        job.Confirm?.Invoke(cancel);
        return status;
    }

    private MvpAnswer AwaitEnd(MvpJob job, WaitOptions? wait, CancellationToken cancel)
    {
        var timeout = job.Time.Longest?.Times(1.5) + Patience;
        var terms = timeout is null ? MvpRehearsal.SeeThrough(link, wait) : wait;
        var polls = new PollLoop(link.Clock, terms, job.Time.Expected, timeout);
        return channel.AwaitEnd(job, polls, heedsErrors: true, cancel) ?? throw StillBusy(polls);
    }

    private MvpAnswer AwaitEndAndRestart(MvpJob job, WaitOptions? wait, CancellationToken cancel)
    {
        try
        {
            if (AwaitEnd(job, wait, cancel) is { Error: not MvpError.None } failure)
            {
                return failure;
            }
        }
        catch (FluidException error) when (error.Error == FluidError.NoReply)
        {
            // The unit is deaf while it starts.
        }

        awaitRestart(wait, cancel);
        return channel.Ask(MvpQuery.Status, cancel);
    }

    /// <summary>The status of a job that is not waited for. Some units tell it only in their reply to Q.</summary>
    private MvpAnswer Glance(MvpJob job, MvpAnswer accepted, CancellationToken cancel)
    {
        if (accepted.IsBusy || job.Resets)
        {
            return accepted;
        }

        var status = channel.Ask(MvpQuery.Status, cancel);
        if (!status.IsBusy)
        {
            ThrowIfFailed(job, status, cancel);
        }

        return status;
    }

    /// <summary>
    /// Asks the unit whether an unanswered command ran. Returns its status if so, and throws <paramref name="doubt"/>
    /// if it cannot tell.
    /// </summary>
    private MvpAnswer Recover(MvpJob job, FluidException doubt, CancellationToken cancel)
    {
        try
        {
            var status = channel.Poll(cancel);
            if ((job.WasIdle && status.IsBusy) || (job.Resets && reader.ShowsRestart(cancel)))
            {
                return status;
            }

            if (job.IsProvable && channel.CanAsk(MvpQuery.Condition))
            {
                return status.IsBusy ? Finish(job, null, cancel) : Conclude(job, status, cancel);
            }
        }
        catch (FluidException error) when (error.Error is not (FluidError.DeviceFault or FluidError.ConnectionLost))
        {
            throw error.IsLineFault
                ? doubt
                : link.Fail(FluidError.OutcomeUnknown, $"{doubt.Reason} Asked afterwards: {error.Reason}");
        }

        throw doubt;
    }

    private void ThrowIfRefused(MvpAnswer acknowledgement, MvpJob job)
    {
        // A unit that has set to work may still show the error of the command before.
        var isOld = acknowledgement.Error == job.OldError && acknowledgement.Error != MvpError.Busy;
        var isAtWork = acknowledgement.IsRefusal
            ? acknowledgement.IsBusy && isOld
            : acknowledgement.IsBusy || (isOld && acknowledgement.IsValveFault);
        if (acknowledgement.Error != MvpError.None && !isAtWork)
        {
            throw Failure(acknowledgement, job);
        }
    }

    private void ThrowIfFailed(MvpJob job, MvpAnswer status, CancellationToken cancel)
    {
        if (status.Error == MvpError.None)
        {
            return;
        }

        // A fault that was there before is over if the valve itself says that all is well.
        var isOld = status.Error == job.OldError && status is { IsValveFault: true, IsBusy: false };
        if (!isOld || reader.ReadCondition(cancel) != MvpValveCondition.None)
        {
            throw Failure(status, job);
        }
    }

    private FluidException Failure(MvpAnswer answer, MvpJob job)
    {
        Memory.LastError = answer.Error;
        return MvpErrors.For(answer, job).At(link.Name, link.PortName);
    }

    private FluidException StillBusy(PollLoop polls) =>
        link.Fail(
            FluidError.MoveTimeout,
            $"The unit is still busy after {Durations.Format(polls.Timeout!.Value)}, and goes on. "
                + "Wait for it with Wait-Mvp, end it with Stop-FluidDevice, or give a longer -Timeout."
        );
}
