using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>
/// The sequencer's commands. Each acts on the channel in focus, which a restart silently puts back to 0. So a choice of
/// channel and what follows are one unit, the focus is checked afterwards, and a change is never resent without
/// choosing again.
/// </summary>
internal sealed class SequencerLink(ControlCenter device)
{
    private DeviceLink Link => device.Link;

    private SequencerMemory Memory => device.Memory;

    /// <summary>A focus that has fallen back to 0 by itself is noted as a restart.</summary>
    public int ReadFocus(CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        var focus = AskFocus(cancel);
        if (focus == 0 && Memory.Focus > 0 && (focus = AskFocus(cancel)) == 0)
        {
            NoteRestart();
        }

        return focus;
    }

    public void NoteRestart()
    {
        (Memory.Focus, Memory.IsFocusParked) = (null, false);
        Memory.Restarts++;
        Link.Shared.ForgetLearned();
    }

    /// <summary>Puts a channel in focus for a change, and leaves it there.</summary>
    public void Focus(int channel, CancellationToken cancel)
    {
        Memory.IsFocusParked = false;
        Choose(channel, cancel);
    }

    /// <summary>Keeps the focus off channel 0, so that a restart shows. The caller holds the frames.</summary>
    public void Park(CancellationToken cancel)
    {
        if (Memory.Focus is not > 0)
        {
            var focus = ReadFocus(cancel);
            Memory.IsFocusParked |= focus == 0;
            Choose(Math.Max(1, focus), cancel);
        }
    }

    /// <summary>Undoes <see cref="Park"/>. The caller holds the frames.</summary>
    public void Unpark(CancellationToken cancel)
    {
        if (Memory.IsFocusParked)
        {
            Choose(0, cancel);
            Memory.IsFocusParked = false;
        }
    }

    /// <inheritdoc cref="Survey(bool, CancellationToken)"/>
    public (int[] Running, int[] StepCounts) Survey(CancellationToken cancel) => Survey(isOneEnough: false, cancel);

    public bool IsAnyRunning(CancellationToken cancel) => Survey(isOneEnough: true, cancel).Running.Length > 0;

    /// <summary>Reads each of the channels, and leaves the focus where it was.</summary>
    public T[] Read<T>(IEnumerable<int> channels, Func<int, CancellationToken, T> read, CancellationToken cancel)
    {
        using var hold = Link.HoldFrames(ref cancel);
        var home = ReadFocus(cancel);
        var focus = home;
        var results = channels
            .Select(channel =>
            {
                for (var attempt = 0; attempt <= Link.RetryCount; attempt++)
                {
                    if (focus != channel)
                    {
                        Choose(channel, cancel);
                    }

                    var result = read(channel, cancel);
                    if ((focus = ReadFocus(cancel)) == channel)
                    {
                        return result;
                    }
                }

                throw Link.Fail(
                    FluidError.BadReply,
                    $"Channel {channel} does not stay in focus while it is read. "
                        + "Check the power supply, and that no other program talks to the device."
                );
            })
            .ToArray();
        if (focus != home)
        {
            Choose(home, cancel);
        }

        return results;
    }

    public T Read<T>(int channel, Func<CancellationToken, T> read, CancellationToken cancel) =>
        Read([channel], (_, token) => read(token), cancel)[0];

    /// <summary>Sends a change that is the same when made twice. The caller holds the frames.</summary>
    public void Set(int channel, ElveflowRequest request, CancellationToken cancel)
    {
        for (var attempt = 0; ; attempt++)
        {
            Focus(channel, cancel);
            try
            {
                device.Send(request, cancel);
                return;
            }
            catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown && attempt < Link.RetryCount)
            {
                // The silence may have been a restart.
            }
        }
    }

    /// <summary>Sends a change once. Null if no reply came; a refusal is returned.</summary>
    public ElveflowReply? Attempt(ElveflowRequest request, CancellationToken cancel)
    {
        try
        {
            return device.TrySend(request, cancel);
        }
        catch (FluidException error) when (error.Error == FluidError.OutcomeUnknown)
        {
            return null;
        }
    }

    public void ConfirmFocus(int channel, CancellationToken cancel)
    {
        if (ReadFocus(cancel) != channel && ReadFocus(cancel) is var found && found != channel)
        {
            Link.Shared.ForgetLearned();
            throw Link.Fail(
                FluidError.VerifyFailed,
                $"The focus moved from channel {channel} to {found} in the middle of the change, "
                    + "as it does when the device restarts. "
                    + $"The change may have reached channel {found}: check both with Get-SequencerStatus."
            );
        }
    }

    public static ElveflowRequest StateWrite(SequencerState state) =>
        ElveflowRequest.Write(Effect.Action, "SEQCD", Numbers.Format((int)state, "00")).Expecting(IsState);

    public SequencerState ReadState(CancellationToken cancel) =>
        (SequencerState)device.Send(ElveflowRequest.Read("SEQCD").Expecting(IsState), cancel).Integer(0)!.Value;

    public SequencerProgress ReadProgress(CancellationToken cancel)
    {
        var reply = device.Send(ElveflowRequest.Read("SEQST").Expecting(IsProgress), cancel);
        var elapsed = TimeSpan.FromTicks(
            (long)ModuleValues.Read(reply.Values[3])!.Value * TimeSpan.TicksPerMillisecond
        );
        return new SequencerProgress(
            reply.Integer(0)!.Value,
            reply.Integer(1)!.Value,
            reply.Integer(2)!.Value,
            elapsed
        );
    }

    public int ReadCount(CancellationToken cancel) => ReadProgress(cancel).StepCount;

    public int[] ReadCounts(CancellationToken cancel) =>
        Read(SequencerLimits.AllChannels, (_, token) => ReadCount(token), cancel);

    public string ReadName(CancellationToken cancel) =>
        string.Join(":", device.Send(ElveflowRequest.Read("NAMES"), cancel).Values).Trim();

    /// <summary>The serial number that a step is stored for. It asks nothing of the rest of the row.</summary>
    public string ReadModuleOf(int step, CancellationToken cancel)
    {
        var request = ElveflowRequest
            .Read("SREAD", Numbers.Format(step))
            .Expecting(reply => reply.Values.Length > 1 && reply.Integer(0) == step);
        return device.Send(request, cancel).Values[1].ToUpperInvariant();
    }

    public bool ReadRunAtStartup(CancellationToken cancel) =>
        device
            .Send(
                ElveflowRequest
                    .Read("STARS")
                    .Expecting(reply => reply.Values.Length == 1 && reply.Integer(0) is 0 or 1),
                cancel
            )
            .Integer(0) == 1;

    public SequencerStatus ReadStatus(int channel, CancellationToken cancel) =>
        new(device.Name, channel, ReadState(cancel), ReadProgress(cancel), ReadName(cancel), ReadRunAtStartup(cancel));

    public SequencerRow ReadRow(int channel, int step, CancellationToken cancel) =>
        new(
            device.Name,
            channel,
            device.Send(
                ElveflowRequest.Read("SREAD", Numbers.Format(step)).Expecting(reply => SequencerRow.Fits(reply, step)),
                cancel
            )
        );

    /// <summary>Null once the log has no more: the manual does not say how many entries it keeps.</summary>
    public SequencerError? ReadError(int channel, int index, CancellationToken cancel)
    {
        var request = ElveflowRequest
            .Read("SGETE", Numbers.Format(index))
            .Expecting(reply => SequencerError.Fits(reply, index));
        var reply = device.TrySend(request, cancel);
        return !reply.IsRefusal ? new SequencerError(device.Name, channel, index, reply)
            : index > 0 ? null
            : throw device.Refused(request, reply);
    }

    /// <summary>
    /// The channels that run, and how many steps each channel has. Channels that start each other can slip past one
    /// look, so those that have steps get several.
    /// </summary>
    private (int[] Running, int[] StepCounts) Survey(bool isOneEnough, CancellationToken cancel)
    {
        const int MostLooks = 4;
        var channels = SequencerLimits.AllChannels.ToArray();
        var (runs, counts) = (new bool[channels.Length], new int[channels.Length]);
        for (var look = 1; ; look++)
        {
            Read(
                channels.TakeWhile(_ => !(isOneEnough && runs.Contains(true))),
                (channel, token) =>
                {
                    counts[channel] = look == 1 ? ReadCount(token) : counts[channel];
                    return runs[channel] = ReadState(token) == SequencerState.Run;
                },
                cancel
            );
            var running = Array.FindAll(channels, channel => runs[channel]);
            channels = [.. Enumerable.Reverse(channels).Where(channel => counts[channel] > 0)];

            // One channel alone gets a second look, since replies have no checksum.
            if (running.Length > 0 || look > channels.Length || look == MostLooks)
            {
                return (running, counts);
            }
        }
    }

    private int AskFocus(CancellationToken cancel)
    {
        var request = ElveflowRequest.Read("SCHAN").Expecting(reply => reply.Integer(0) < SequencerLimits.Channels);
        return device.Send(request, cancel).Integer(0)!.Value;
    }

    // It counts as a query: it moves nothing, and no channel can be read without it.
    private void Choose(int channel, CancellationToken cancel)
    {
        var request = ElveflowRequest
            .Write(Effect.Query, "SCHAN", Numbers.Format(channel, "00"))
            .Expecting(reply => reply.Integer(0) == channel);
        Memory.Focus = null;
        device.Send(request, cancel);
        Memory.Focus = channel;
    }

    private static bool IsState(ElveflowReply reply) =>
        reply.Values.Length == 1 && reply.Integer(0) <= (int)SequencerState.Run;

    private static bool IsProgress(ElveflowReply reply) =>
        reply.Values.Length == 4
        && reply.Integer(0) is not null
        && reply.Integer(1) is not null
        && reply.Integer(2) is not null
        && ModuleValues.Read(reply.Values[3]) >= 0;
}
