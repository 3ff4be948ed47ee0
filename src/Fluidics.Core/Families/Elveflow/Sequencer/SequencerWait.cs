namespace Fluidics.Elveflow;

/// <summary>
/// One wait for the end of a channel's program. After a power cut a saved program stands stopped, or begins again, so
/// the wait also looks for the signs of a restart.
/// </summary>
internal sealed class SequencerWait(ControlCenter device, int channel)
{
    private static readonly TimeSpan ShortestPoll = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(1);

    private readonly SequencerLink _sequencer = device.Sequencer;
    private readonly SequencerMemory _memory = device.Memory;
    private int? _restarts = device.Memory.RestartsAtStart[channel];

    // The channel's timer at the last poll, and the line's gaps before that poll.
    private (TimeSpan Elapsed, long Gaps) _last;

    private long Gaps => device.Link.Statistics.Silences + device.Link.Statistics.Reopenings;

    public SequencerStatus Run(WaitOptions? wait, CancellationToken cancel)
    {
        using var scope = device.Link.BeginWait(ref cancel);
        var polls = new PollLoop(device.Clock, wait, expected: null, defaultTimeout: null);
        for (var wasAtWork = false; ; wasAtWork = true)
        {
            // The end is read twice, so that one damaged digit cannot end the wait.
            var (state, progress) = Poll(cancel);
            if (
                state == SequencerState.Stop
                && device.GetSequencerStatus(channel, cancel) is { State: SequencerState.Stop } status
            )
            {
                _memory.RestartsAtStart[channel] = null;
                status.WasSeenAtWork = wasAtWork;
                Unpark(cancel);
                return status;
            }

            var where =
                $"{(state == SequencerState.Pause ? "paused at" : "at")} step {progress.Step} of {progress.StepCount}";
            var pause = Durations.Min(Durations.Max(polls.Elapsed.Times(0.02), ShortestPoll), LongestPoll);
            if (!polls.Next(pause, $"Channel {channel} {where}", cancel))
            {
                Unpark(cancel);
                throw device.Link.Fail(
                    FluidError.MoveTimeout,
                    $"Channel {channel} is still {where} after {Durations.Format(polls.Timeout!.Value)}, "
                        + "and was left so. Give a longer -Timeout, or end it with Stop-Sequencer."
                );
            }
        }
    }

    private (SequencerState State, SequencerProgress Progress) Poll(CancellationToken cancel)
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        var gaps = Gaps;
        _sequencer.Park(cancel);
        var (state, progress) = _sequencer.Read(
            channel,
            token => (_sequencer.ReadState(token), _sequencer.ReadProgress(token)),
            cancel
        );

        // Choosing a channel hides a restart in the middle of a poll. That one shows as a silence, and by the timer.
        if (Gaps != _last.Gaps && progress.Elapsed < _last.Elapsed)
        {
            _sequencer.NoteRestart();
        }

        _last = (progress.Elapsed, gaps);
        _restarts ??= _memory.Restarts;
        if (_restarts == _memory.Restarts)
        {
            return (state, progress);
        }

        _memory.RestartsAtStart[channel] = null;
        _sequencer.Unpark(cancel);
        var now = state == SequencerState.Stop ? "" : " Its saved program has begun again, and is running.";
        throw device.Link.Fail(
            FluidError.VerifyFailed,
            $"The device has restarted, so the program of channel {channel} was not seen to its end.{now} "
                + "Check the power supply, and read the valves and pressures before you go on."
        );
    }

    private void Unpark(CancellationToken cancel)
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        _sequencer.Unpark(cancel);
    }
}
