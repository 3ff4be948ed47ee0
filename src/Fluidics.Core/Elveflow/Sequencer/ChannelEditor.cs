using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>One change to the program of one channel. The caller holds the unit's turn.</summary>
internal sealed class ChannelEditor(ControlCenter device, int channel)
{
    private readonly SequencerLink _sequencer = device.Sequencer;
    private readonly SequencerMemory _memory = device.Memory;

    public void Upload(SequencerProgram program, SequencerUploadOptions options, Turn turn, CancellationToken cancel)
    {
        var before = Prepare(options.Force, "replace", cancel);
        (_memory.Uploaded[channel], _memory.IsPartial[channel]) = (null, true);
        turn.IfCancelled(Erase);
        try
        {
            Write(program, options, before, cancel);
        }
        catch (FluidException error)
        {
            throw new FluidException(error.Error, $"{error.Reason} {Abandon(before, cancel)}", error) { DeviceCode = error.DeviceCode, Received = error.Received }
                .At(device.Name, device.Port);
        }
        catch (Exception) when (!cancel.IsCancellationRequested)
        {
            // A progress callback threw.
            Abandon(before, cancel);
            throw;
        }

        turn.IfCancelled(null);
        (_memory.Uploaded[channel], _memory.IsPartial[channel]) = (program.Steps, false);
        if (options.Save)
        {
            Save(cancel);
        }

        ConfirmOthers(before, $"The program is on channel {channel}", cancel);
    }

    public void Clear(bool force, CancellationToken cancel)
    {
        var before = Prepare(force, "clear", cancel);
        _memory.Uploaded[channel] = null;
        if (NeedsReset(before))
        {
            Erase(cancel);
        }

        _memory.IsPartial[channel] = false;
        ConfirmOthers(before, $"Channel {channel} is empty", cancel);
    }

    public void Save(CancellationToken cancel)
    {
        device.ThrowIfPartial(channel);
        using var hold = device.Link.Hold(ref cancel);
        var count = _sequencer.Read(channel, _sequencer.ReadCount, cancel);
        _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "EEPRS"), cancel);
        _sequencer.ConfirmFocus(channel, cancel);
        if (_sequencer.ReadCount(cancel) is var found && found != count)
        {
            _memory.ForgetUploads();
            throw device.Link.Fail(FluidError.VerifyFailed, $"Channel {channel} had {count} steps before it was saved and has {found} now, so the device has restarted. Upload the program again.");
        }
    }

    public void Restore(bool force, CancellationToken cancel)
    {
        var before = Prepare(force, "replace", cancel);
        _memory.Uploaded[channel] = null;
        using var hold = device.Link.Hold(ref cancel);
        _sequencer.Set(channel, ElveflowRequest.Read(Effect.Action, "EEPRS"), cancel);
        _sequencer.ConfirmFocus(channel, cancel);
        _memory.IsPartial[channel] = false;
        ConfirmOthers(before, $"Channel {channel} is restored", cancel);
    }

    // Makes sure that the channel is stopped, and returns the step count of every channel.
    private int[] Prepare(bool force, string verb, CancellationToken cancel)
    {
        using var hold = device.Link.Hold(ref cancel);
        var counts = _sequencer.ReadCounts(cancel);
        if (_sequencer.Read(channel, _sequencer.ReadState, cancel) is var state and not SequencerState.Stop)
        {
            if (!force)
            {
                var doing = state == SequencerState.Run ? "running" : "paused in";
                throw device.Link.Fail(FluidError.InvalidArgument, $"Channel {channel} is {doing} a program, so nothing was changed. Run Stop-Sequencer first, or add -Force to stop and {verb} it.");
            }

            _sequencer.Set(channel, SequencerLink.StateWrite(SequencerState.Stop), cancel);
        }

        return counts;
    }

    // SREST may take other channels with it, so it is not risked for a channel that is empty already.
    private bool NeedsReset(int[] counts) => counts[channel] > 0 || counts.Sum() == 0;

    private void Write(SequencerProgram program, SequencerUploadOptions options, int[] before, CancellationToken cancel)
    {
        using var hold = device.Link.Hold(ref cancel);
        if (NeedsReset(before))
        {
            Reset(cancel);
        }
        else
        {
            _sequencer.Focus(channel, cancel);
        }

        var appender = new StepAppender(device, program, channel);
        for (var i = 0; i < program.Steps.Count; i++)
        {
            appender.Append(i, cancel);
            options.Progress?.Invoke(i + 1);
        }

        _sequencer.ConfirmFocus(channel, cancel);
        if (options.Name is { } name)
        {
            _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "NAMES", name), cancel);
            Confirm("name", name, _sequencer.ReadName, cancel);
        }

        if (_sequencer.ReadRunAtStartup(cancel) != options.RunAtStartup)
        {
            _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "STARS", options.RunAtStartup ? "01" : "00"), cancel);
            Confirm("RunAtStartup", options.RunAtStartup, _sequencer.ReadRunAtStartup, cancel);
        }

        Confirm("step count", program.Steps.Count, _sequencer.ReadCount, cancel);
        _sequencer.ConfirmFocus(channel, cancel);
    }

    private void Reset(CancellationToken cancel)
    {
        _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "SREST", "0"), cancel);
        _sequencer.ConfirmFocus(channel, cancel);
        Confirm("step count after a reset", 0, _sequencer.ReadCount, cancel);
    }

    private void Erase(CancellationToken cancel)
    {
        using var hold = device.Link.Hold(ref cancel);
        Reset(cancel);
        _memory.IsPartial[channel] = false;
    }

    private string Abandon(int[] before, CancellationToken cancel)
    {
        try
        {
            if (_sequencer.Read(channel, _sequencer.ReadCount, cancel) > 0)
            {
                Erase(cancel);
            }

            _memory.IsPartial[channel] = false;
            return $"Channel {channel} is now empty.{(Losses(before, cancel) is { } losses ? $" Also, {losses}." : "")}";
        }
        catch (FluidException)
        {
            return _memory.IsPartial[channel]
                ? $"Channel {channel} could not be cleared and may hold part of the program. Upload it again or run Clear-SequencerProgram; until then it cannot be started from here."
                : $"Channel {channel} is now empty.";
        }
    }

    private void ConfirmOthers(int[] before, string done, CancellationToken cancel)
    {
        // Replies have no checksum, so a loss is looked at twice.
        if (Losses(before, cancel) is not null && Losses(before, cancel) is { } losses)
        {
            throw device.Link.Fail(FluidError.VerifyFailed, $"{done}, but the device changed other channels too: {losses}. Upload those again, or run Restore-SequencerProgram on them.");
        }
    }

    private string? Losses(int[] before, CancellationToken cancel)
    {
        var after = _sequencer.ReadCounts(cancel);
        var changed = SequencerLimits.AllChannels.Where(other => other != channel && before[other] != after[other]).ToList();
        changed.ForEach(other => _memory.Uploaded[other] = null);
        return changed.Count == 0 ? null : string.Join(", ", changed.Select(other => $"channel {other} went from {before[other]} steps to {after[other]}"));
    }

    private void Confirm<T>(string what, T wanted, Func<CancellationToken, T> read, CancellationToken cancel)
        where T : IEquatable<T>
    {
        if (!wanted.Equals(read(cancel)) && read(cancel) is var found && !wanted.Equals(found))
        {
            throw device.Link.Fail(FluidError.VerifyFailed, $"The {what} of channel {channel} reads '{found}', not '{wanted}'. Check the line with Test-FluidDevice, then try again.");
        }
    }
}
