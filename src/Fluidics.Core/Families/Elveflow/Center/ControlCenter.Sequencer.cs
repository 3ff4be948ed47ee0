namespace Fluidics.Elveflow;

public sealed partial class ControlCenter
{
    /// <summary>The most entries that are read from one error log.</summary>
    internal const int MostErrors = 1000;

    private static readonly TimeSpan ShortestPoll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(1);

    public SequencerStatus GetSequencerStatus(int channel, CancellationToken cancel = default) =>
        GetSequencerStatus([channel], cancel)[0];

    internal IReadOnlyList<SequencerStatus> GetSequencerStatus(
        IEnumerable<int> channels,
        CancellationToken cancel = default
    ) => Sequencer.Read([.. channels.Select(SequencerLimits.Channel)], Sequencer.ReadStatus, cancel);

    public IReadOnlyList<SequencerError> GetSequencerErrors(int channel, CancellationToken cancel = default) =>
        Sequencer.Read<SequencerError[]>(
            SequencerLimits.Channel(channel),
            token =>
                [
                    .. Enumerable
                        .Range(0, Math.Min(Sequencer.ReadProgress(token).ErrorCount, MostErrors))
                        .Select(index => Sequencer.ReadError(channel, index, token))
                        .TakeWhile(error => error is not null)
                        .OfType<SequencerError>(),
                ],
            cancel
        );

    /// <summary>
    /// Starts a stopped channel or resumes a paused one. Returns false, with nothing changed, if it is running already.
    /// </summary>
    public bool StartSequencer(int channel, CancellationToken cancel = default)
    {
        SequencerLimits.Channel(channel);
        using var scope = BeginChange(ref cancel);
        ThrowIfPartial(channel);
        using var hold = Link.HoldFrames(ref cancel);
        Link.Shared.ProgramStarted();
        Sequencer.Focus(channel, cancel);
        var before = Look(channel, cancel);
        if (before.State == SequencerState.Run)
        {
            return false;
        }

        var after = SendRun(channel, before, cancel);
        if (after.Progress.StepCount == 0 && after.State != SequencerState.Run)
        {
            throw Fail(
                FluidError.VerifyFailed,
                $"Channel {channel} has no steps, so nothing runs. "
                    + "Upload a program with Set-SequencerProgram, or give another -Channel."
            );
        }

        return true;
    }

    /// <summary>Pauses a running channel. Returns false, with nothing changed, if it is stopped.</summary>
    public bool SuspendSequencer(int channel, CancellationToken cancel = default)
    {
        SequencerLimits.Channel(channel);
        using var scope = BeginChange(ref cancel);
        using var hold = Link.HoldFrames(ref cancel);
        if (Sequencer.Read(channel, Sequencer.ReadState, cancel) == SequencerState.Stop)
        {
            return false;
        }

        HoldStill(channel, SequencerState.Pause, cancel);
        return true;
    }

    /// <summary>Stops a channel. Valves and pressures stay as its last steps set them.</summary>
    public void StopSequencer(int channel, CancellationToken cancel = default) => StopSequencer([channel], cancel);

    /// <summary>Stops all of the channels before it confirms any, since one may be starting another.</summary>
    internal void StopSequencer(IEnumerable<int> channels, CancellationToken cancel = default)
    {
        var all = channels.Select(SequencerLimits.Channel).ToList();
        using var scope = BeginChange(ref cancel);
        using var hold = Link.HoldFrames(ref cancel);
        all.ForEach(channel => SendStop(channel, cancel));
        foreach (
            var channel in all.Where(channel =>
                Sequencer.Read(channel, Sequencer.ReadState, cancel) != SequencerState.Stop
            )
        )
        {
            HoldStill(channel, SequencerState.Stop, cancel);
        }
    }

    /// <summary>
    /// Waits until a channel has stopped, by default for as long as that takes. It locks nothing between polls.
    /// </summary>
    public SequencerStatus WaitSequencer(int channel, WaitOptions? wait = null, CancellationToken cancel = default)
    {
        SequencerLimits.Channel(channel);
        using var scope = Link.BeginWait(ref cancel);
        var polls = new PollLoop(Clock, wait, expected: null, defaultTimeout: null);
        while (true)
        {
            // The end is read twice, so that one damaged digit cannot end the wait.
            var (state, progress) = Sequencer.Read(
                channel,
                token => (Sequencer.ReadState(token), Sequencer.ReadProgress(token)),
                cancel
            );
            if (
                state == SequencerState.Stop
                && GetSequencerStatus(channel, cancel) is { State: SequencerState.Stop } status
            )
            {
                return status;
            }

            var where =
                $"{(state == SequencerState.Pause ? "paused at" : "at")} step {progress.Step} of {progress.StepCount}";
            var pause = Durations.Min(Durations.Max(polls.Elapsed.Times(0.02), ShortestPoll), LongestPoll);
            if (!polls.Next(pause, $"Channel {channel} {where}", cancel))
            {
                throw Fail(
                    FluidError.MoveTimeout,
                    $"Channel {channel} is still {where} after {Durations.Format(polls.Timeout!.Value)}, "
                        + "and was left so. Give a longer -Timeout, or end it with Stop-Sequencer."
                );
            }
        }
    }

    private (SequencerState State, SequencerProgress Progress) Look(int channel, CancellationToken cancel)
    {
        var seen = (Sequencer.ReadState(cancel), Sequencer.ReadProgress(cancel));
        Sequencer.ConfirmFocus(channel, cancel);
        return seen;
    }

    // A short program may have run to its end before anyone asks, so "run" is not a setting that can be sent again.
    private (SequencerState State, SequencerProgress Progress) SendRun(
        int channel,
        (SequencerState State, SequencerProgress Progress) before,
        CancellationToken cancel
    )
    {
        var request = SequencerLink.StateWrite(SequencerState.Run);
        var reply = Sequencer.Attempt(request, cancel);
        if (reply is { IsRefusal: true })
        {
            throw Refused(request, reply);
        }

        try
        {
            // A changed status shows a run that has ended only if it now stands still: the timer may be one that never
            // stops.
            var after = Look(channel, cancel);
            if (
                after.State == SequencerState.Run
                || reply?.Integer(0) == (int)SequencerState.Run
                || after.Progress.StepCount == 0
                || (
                    after != before
                    && after.Progress.StepCount == before.Progress.StepCount
                    && after.Progress.Elapsed > TimeSpan.Zero
                    && Look(channel, cancel) == after
                )
            )
            {
                return after;
            }
        }
        catch (FluidException error) when (error.Error is FluidError.NoReply or FluidError.BadReply)
        {
            throw Fail(
                FluidError.OutcomeUnknown,
                $"Channel {channel} was told to run, and could not be read afterwards. "
                    + $"Check it with Get-SequencerStatus before you start it again. {error.Reason}"
            );
        }

        throw reply is null
            ? Fail(
                FluidError.OutcomeUnknown,
                $"The start of channel {channel} got no reply, and the channel is not running: "
                    + "either it never started, or it has ended already. "
                    + "Check what its steps would have changed before you start it again."
            )
            : Fail(
                FluidError.VerifyFailed,
                $"The start was accepted, but channel {channel} is not running. "
                    + "Look at Get-SequencerError, and check the line with Test-FluidDevice."
            );
    }

    private void HoldStill(int channel, SequencerState wanted, CancellationToken cancel)
    {
        for (var attempt = 0; attempt <= Link.RetryCount; attempt++)
        {
            Sequencer.Set(channel, SequencerLink.StateWrite(wanted), cancel);

            // A program that has ended meanwhile cannot be paused, and need not be.
            var found = Sequencer.ReadState(cancel);
            Sequencer.ConfirmFocus(channel, cancel);
            if (found == wanted || found == SequencerState.Stop)
            {
                return;
            }
        }

        throw Fail(
            FluidError.VerifyFailed,
            $"Channel {channel} does not stay in state {wanted}. "
                + "Another channel may be starting it: stop that one first, or run Stop-FluidDevice."
        );
    }
}
