namespace Fluidics.Elveflow;

/// <summary>Starts, pauses and stops the sequencer's channels.</summary>
internal sealed class ChannelControl(ControlCenter device)
{
    private DeviceLink Link => device.Link;

    private SequencerLink Sequencer => device.Sequencer;

    /// <summary>
    /// Starts a stopped channel or resumes a paused one. Returns false, with nothing changed, if it is running already.
    /// </summary>
    public bool Start(int channel, CancellationToken cancel)
    {
        SequencerLimits.Channel(channel);
        using var scope = Link.BeginChange(ref cancel);
        device.Edit(channel).ThrowIfPartial();
        using var hold = Link.HoldFrames(ref cancel);
        Link.Shared.ProgramStarted();
        Sequencer.Focus(channel, cancel);
        var before = Look(channel, cancel);
        if (before.State == SequencerState.Run)
        {
            return false;
        }

        device.Memory.RestartsAtStart[channel] = device.Memory.Restarts;
        var after = SendRun(channel, before, cancel);
        if (after.Progress.StepCount == 0 && after.State != SequencerState.Run)
        {
            throw Link.Fail(
                FluidError.VerifyFailed,
                $"Channel {channel} has no steps, so nothing runs. "
                    + "Upload a program with Set-SequencerProgram, or give another -Channel."
            );
        }

        return true;
    }

    /// <summary>Pauses a running channel. Returns false, with nothing changed, if it is stopped.</summary>
    public bool Suspend(int channel, CancellationToken cancel)
    {
        SequencerLimits.Channel(channel);
        using var scope = Link.BeginChange(ref cancel);
        using var hold = Link.HoldFrames(ref cancel);
        if (Sequencer.Read(channel, Sequencer.ReadState, cancel) == SequencerState.Stop)
        {
            return false;
        }

        HoldStill(channel, SequencerState.Pause, cancel);
        return true;
    }

    /// <summary>Stops all of the channels before it confirms any, since one may be starting another.</summary>
    public void Stop(IEnumerable<int> channels, CancellationToken cancel)
    {
        var all = channels.Select(SequencerLimits.Channel).ToList();
        using var scope = Link.BeginChange(ref cancel);
        using var hold = Link.HoldFrames(ref cancel);
        all.ForEach(channel => SendStop(channel, cancel));
        var states = Sequencer.Read(all, (_, token) => Sequencer.ReadState(token), cancel);
        foreach (var channel in all.Where((_, index) => states[index] != SequencerState.Stop))
        {
            HoldStill(channel, SequencerState.Stop, cancel);
        }
    }

    /// <summary>Tells a channel to stop, and does not read it back.</summary>
    public void SendStop(int channel, CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        device.Memory.RestartsAtStart[channel] = null;
        Sequencer.Set(channel, SequencerLink.StateWrite(SequencerState.Stop), cancel);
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
            throw device.Refused(request, reply);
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
            throw Link.Fail(
                FluidError.OutcomeUnknown,
                $"Channel {channel} was told to run, and could not be read afterwards. "
                    + $"Check it with Get-SequencerStatus before you start it again. {error.Reason}"
            );
        }

        throw reply is null
            ? Link.Fail(
                FluidError.OutcomeUnknown,
                $"The start of channel {channel} got no reply, and the channel is not running: "
                    + "either it never started, or it has ended already. "
                    + "Check what its steps would have changed before you start it again."
            )
            : Link.Fail(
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

        throw Link.Fail(
            FluidError.VerifyFailed,
            $"Channel {channel} does not stay in state {wanted}. "
                + "Another channel may be starting it: stop that one first, or run Stop-FluidDevice."
        );
    }
}
