using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>One change to the program of one channel. The caller holds the unit's change lock.</summary>
internal sealed class ChannelEditor(ControlCenter device, int channel)
{
    private readonly SequencerLink _sequencer = device.Sequencer;
    private readonly SequencerMemory _memory = device.Memory;

    /// <summary>What the user must know if the channel is changed and not saved. Null if nothing.</summary>
    public string? StartupWarning =>
        _memory.WasSetForStartup[channel] != true
            ? null
            : $"Channel {channel} held a program that is set to run at start-up. If that was saved, it still is, "
                + $"and it runs at the next power-on. To replace it, run Save-SequencerProgram -Channel {channel}.";

    public void Upload(
        SequencerProgram program,
        SequencerUploadOptions options,
        OperationScope scope,
        CancellationToken cancel
    )
    {
        var dialect = StepDialect.Of(device, program, cancel);
        var before = Prepare(options.Force, "replace", cancel);
        if (!options.Save && StartupWarning is { } warning)
        {
            options.Warning?.Invoke(ProgramChecks.Warning(null, "SavedProgram", warning));
        }

        (device.Facts.Uploaded[channel], _memory.IsPartial[channel]) = (null, true);
        scope.IfCancelled($"The clearing of channel {channel}", Erase);
        try
        {
            Write(program, options, dialect, before, cancel);
        }
        catch (FluidException error)
        {
            throw error.At(device.Name, device.Port).Restate($"{error.Reason} {Abandon(before, cancel)}");
        }
        catch (Exception) when (!cancel.IsCancellationRequested)
        {
            // A progress callback threw.
            Abandon(before, cancel);
            throw;
        }

        scope.Complete();
        _memory.IsPartial[channel] = false;
        var losses = ConfirmedLosses(before, cancel);
        ConfirmKept(program, options.Name, cancel);
        if (options.Save)
        {
            // A restart just before the save has the old program saved again, and nothing in the save shows that.
            Save(cancel);
            ConfirmKept(program, options.Name, cancel);
        }

        device.Facts.Uploaded[channel] = program.Steps;
        Report(losses, $"The program is on channel {channel}");
    }

    public void Clear(bool force, CancellationToken cancel)
    {
        var before = Prepare(force, "clear", cancel);
        device.Facts.Uploaded[channel] = null;
        try
        {
            if (NeedsReset(before))
            {
                Erase(cancel);
            }
        }
        catch (FluidException error) when (error.Error == FluidError.VerifyFailed)
        {
            Report(ConfirmedLosses(before, cancel), $"Channel {channel} was not cleared");
            throw;
        }

        _memory.IsPartial[channel] = false;
        Report(ConfirmedLosses(before, cancel), $"Channel {channel} is empty");
    }

    public void Save(CancellationToken cancel)
    {
        ThrowIfPartial();
        using var hold = device.Link.HoldFrames(ref cancel);
        var count = _sequencer.Read(channel, _sequencer.ReadCount, cancel);
        _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "EEPRS"), cancel);
        _sequencer.ConfirmFocus(channel, cancel);
        if (_sequencer.ReadCount(cancel) is var found && found != count)
        {
            device.Link.Shared.ForgetLearned();
            throw device.Link.Fail(
                FluidError.VerifyFailed,
                $"Channel {channel} had {count} steps before it was saved and has {found} now, "
                    + "so the device has restarted. Upload the program again."
            );
        }

        _memory.WasSetForStartup[channel] = null;
    }

    public void Restore(bool force, CancellationToken cancel)
    {
        var before = Prepare(force, "replace", cancel);
        device.Facts.Uploaded[channel] = null;
        using var hold = device.Link.HoldFrames(ref cancel);
        _sequencer.Set(channel, ElveflowRequest.Read(Effect.Action, "EEPRS"), cancel);
        _sequencer.ConfirmFocus(channel, cancel);
        (_memory.IsPartial[channel], _memory.WasSetForStartup[channel]) = (false, null);
        Report(ConfirmedLosses(before, cancel), $"Channel {channel} is restored");
    }

    public void ThrowIfPartial()
    {
        if (_memory.IsPartial[channel])
        {
            throw device.Link.Fail(
                FluidError.InvalidArgument,
                $"Channel {channel} may hold part of a program, since an upload to it was cut off. "
                    + "Upload it again, or run Clear-SequencerProgram."
            );
        }
    }

    // Makes sure that the channel is stopped, and returns the step count of every channel.
    private int[] Prepare(bool force, string verb, CancellationToken cancel)
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        var (counts, state, startup) = (new int[SequencerLimits.Channels], SequencerState.Stop, default(bool?));
        int Look(int any, CancellationToken token)
        {
            counts[any] = _sequencer.ReadCount(token);
            if (any == channel)
            {
                startup = _memory.WasSetForStartup[channel] ?? (counts[any] > 0 && _sequencer.ReadRunAtStartup(token));
                state = _sequencer.ReadState(token);
            }

            return counts[any];
        }

        // This channel comes last, so that its state is fresh when the change begins.
        _sequencer.Read(SequencerLimits.AllChannels.OrderBy(any => any == channel), Look, cancel);
        if (state != SequencerState.Stop)
        {
            if (!force)
            {
                var doing = state == SequencerState.Run ? "running" : "paused in";
                throw device.Link.Fail(
                    FluidError.InvalidArgument,
                    $"Channel {channel} is {doing} a program, so nothing was changed. "
                        + $"Run Stop-Sequencer first, or add -Force to stop and {verb} it."
                );
            }

            _sequencer.Set(channel, SequencerLink.StateWrite(SequencerState.Stop), cancel);
        }

        _memory.RestartsAtStart[channel] = null;
        _memory.WasSetForStartup[channel] = startup;
        return counts;
    }

    // SREST may take other channels with it, so it is not risked for a channel that is empty already.
    private bool NeedsReset(int[] counts) => counts[channel] > 0 || counts.Sum() == 0;

    private void Write(
        SequencerProgram program,
        SequencerUploadOptions options,
        StepDialect dialect,
        int[] before,
        CancellationToken cancel
    )
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        if (NeedsReset(before))
        {
            Reset(cancel);
        }
        else
        {
            _sequencer.Focus(channel, cancel);
        }

        if (!Fill(program, options, dialect, cancel))
        {
            Reset(cancel);
            if (!Fill(program, options, dialect with { IsCommandFirst = !dialect.IsCommandFirst }, cancel))
            {
                throw device.Link.Fail(
                    FluidError.VerifyFailed,
                    "A module command is not stored for its module, in either order of its fields. "
                        + "Check the line and the firmware with Test-FluidDevice."
                );
            }
        }

        _sequencer.ConfirmFocus(channel, cancel);

        if (_sequencer.ReadRunAtStartup(cancel) != options.RunAtStartup)
        {
            _sequencer.Set(
                channel,
                ElveflowRequest.Write(Effect.Action, "STARS", options.RunAtStartup ? "01" : "00"),
                cancel
            );
            Confirm("RunAtStartup", options.RunAtStartup, _sequencer.ReadRunAtStartup, cancel);
        }

        Confirm("step count", program.Steps.Count, _sequencer.ReadCount, cancel);
        _sequencer.ConfirmFocus(channel, cancel);
    }

    /// <inheritdoc cref="StepAppender.Append" path="/returns"/>
    private bool Fill(
        SequencerProgram program,
        SequencerUploadOptions options,
        StepDialect dialect,
        CancellationToken cancel
    )
    {
        // The name goes first. A restart then takes it away with the steps, and it never lands on the saved program.
        if (options.Name is { } name)
        {
            _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "NAMES", name), cancel);
            Confirm("name", name, _sequencer.ReadName, cancel);
        }

        var appender = new StepAppender(device, program, channel, dialect);
        for (var i = 0; i < program.Steps.Count; i++)
        {
            if (!appender.Append(i, cancel))
            {
                return false;
            }

            options.Progress?.Invoke(i + 1);
        }

        return true;
    }

    // The last look, made again while a silence within it may have been a restart: that would have put the saved
    // program back.
    private void ConfirmKept(SequencerProgram program, string? name, CancellationToken cancel)
    {
        const int MostRounds = 10;
        for (var (round, silences) = (0, -1L); silences != device.Link.Statistics.Silences; round++)
        {
            if (round == MostRounds)
            {
                throw device.Link.Fail(
                    FluidError.OutcomeUnknown,
                    $"The program went to channel {channel}, "
                        + "but so many replies are lost that a restart since then cannot be ruled out. "
                        + "Check the line with Test-FluidDevice, then upload it again."
                );
            }

            silences = device.Link.Statistics.Silences;
            Confirm(
                "step count",
                program.Steps.Count,
                token => _sequencer.Read(channel, _sequencer.ReadCount, token),
                cancel
            );
            if (name is not null)
            {
                Confirm("name", name, token => _sequencer.Read(channel, _sequencer.ReadName, token), cancel);
            }
        }
    }

    private void Reset(CancellationToken cancel)
    {
        // The manual's example has a 0, which may be a channel. A firmware that refuses another number takes none.
        try
        {
            _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "SREST", Numbers.Format(channel)), cancel);
        }
        catch (FluidException error)
            when (error.Error == FluidError.DeviceRefused && error.DeviceCode is "C0" or "I0" or "B0" && channel != 0)
        {
            _sequencer.Set(channel, ElveflowRequest.Write(Effect.Action, "SREST", "0"), cancel);
        }

        Confirm("step count after a reset", 0, _sequencer.ReadCount, cancel);
        _sequencer.ConfirmFocus(channel, cancel);
    }

    private void Erase(CancellationToken cancel)
    {
        using var hold = device.Link.HoldFrames(ref cancel);
        Reset(cancel);
        _memory.IsPartial[channel] = false;
    }

    // Clears the channel if it can, and says how things stand. The error that led here is the one to report.
    private string Abandon(int[] before, CancellationToken cancel)
    {
        string? losses = null;
        try
        {
            losses = Losses(before, cancel);
            if (_sequencer.Read(channel, _sequencer.ReadCount, cancel) > 0)
            {
                Erase(cancel);
                losses = Losses(before, cancel);
            }

            _memory.IsPartial[channel] = false;
        }
        catch (FluidException)
        {
            // Whether it was cleared is in the memory.
        }

        var state = _memory.IsPartial[channel]
            ? $"Channel {channel} could not be cleared and may hold part of the program. "
                + "Upload it again or run Clear-SequencerProgram; until then it cannot be started from here."
            : $"Channel {channel} is now empty.";
        return losses is null ? state : $"{state} Also, {losses}.";
    }

    // Replies have no checksum, so a loss is looked at twice.
    private string? ConfirmedLosses(int[] before, CancellationToken cancel) =>
        Losses(before, cancel) is null ? null : Losses(before, cancel);

    private void Report(string? losses, string done)
    {
        if (losses is not null)
        {
            throw device.Link.Fail(
                FluidError.VerifyFailed,
                $"{done}, but the device changed other channels too: {losses}. "
                    + "Upload those again, or run Restore-SequencerProgram on them."
            );
        }
    }

    private string? Losses(int[] before, CancellationToken cancel)
    {
        var after = _sequencer.ReadCounts(cancel);
        var changed = SequencerLimits
            .AllChannels.Where(other => other != channel && before[other] != after[other])
            .ToList();
        changed.ForEach(other => device.Facts.Uploaded[other] = null);
        return changed.Count == 0
            ? null
            : string.Join(
                ", ",
                changed.Select(other => $"channel {other} went from {before[other]} steps to {after[other]}")
            );
    }

    private void Confirm<T>(string what, T wanted, Func<CancellationToken, T> read, CancellationToken cancel)
        where T : IEquatable<T>
    {
        if (!wanted.Equals(read(cancel)) && read(cancel) is var found && !wanted.Equals(found))
        {
            throw device.Link.Fail(
                FluidError.VerifyFailed,
                $"The {what} of channel {channel} reads '{found}', not '{wanted}'. "
                    + "Check the power supply and the line, then try again."
            );
        }
    }
}
