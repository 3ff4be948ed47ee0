namespace Fluidics.Hamilton;

/// <summary>
/// One broadcast (manual 4.2.1). No unit answers it, so each one that is connected is readied before, and asked after.
/// </summary>
internal sealed class MvpBroadcaster
{
    /// <summary>The least that a unit is taken to need for finding its home.</summary>
    private static readonly TimeSpan ShortestInitialization = MvpTravel.Time(90);

    private readonly Mvp _sender;
    private readonly MvpBroadcast _group;
    private readonly MvpCommandString _command;
    private readonly List<(Mvp Unit, FluidException Error)> _failures = [];
    private FluidException? _notSent;

    /// <summary>Throws if the string cannot be broadcast. It sends nothing.</summary>
    public MvpBroadcaster(Mvp sender, MvpBroadcast group, MvpCommandString command)
    {
        (_sender, _group, _command) = (sender, Require.Defined(group, "Broadcast"), command);
        if (sender.Protocol == WireProtocol.Can)
        {
            throw sender.Link.Fail(
                FluidError.NotSupported,
                "CAN has no broadcasts. Send the command to each unit, with -NoWait to have them run together."
            );
        }

        if (command.Query is not null)
        {
            throw Require.Invalid(
                $"No unit answers a broadcast, so the query {Require.Quote(command.Text)} would tell nothing. "
                    + "Leave -Broadcast out."
            );
        }
    }

    public int FirstAddress => MvpFrames.FirstOf(_sender.Address!.Value, _group);

    /// <summary>Whom it reaches, in words.</summary>
    public string Audience =>
        _group == MvpBroadcast.All
            ? "all units on the line"
            : $"units {FirstAddress} to {FirstAddress + (int)_group - 1}";

    /// <summary>The neighbours that did not take it, and that nobody has been told of.</summary>
    public IReadOnlyList<(Mvp Unit, FluidException Error)> Failures => _failures;

    /// <summary>Sends it, and waits for the sender's own unit.</summary>
    public MvpReply Send(ChangeSource source)
    {
        var answer = _command.Kind == MvpStringKind.Terminate ? SendTermination(source) : SendCommands(source);
        return new MvpReply(_sender.Name, _command.Text, answer);
    }

    /// <summary>Waits for another unit that it has reached. T is safe to repeat, so the unit gets its own.</summary>
    public MvpReply Follow(Mvp unit, ChangeSource source)
    {
        if (_notSent is { } cause)
        {
            throw new FluidException(
                cause.Error,
                $"The broadcast failed on {cause.Device} and is not sent again. "
                    + "Read this unit's state with Get-MvpStatus.",
                cause
            );
        }

        ThrowIfFailed(unit);
        if (_command.Kind == MvpStringKind.Terminate)
        {
            return unit.Commander.Invoke(_command, source);
        }

        var status = source.Wait is { NoWait: true }
            ? unit.Channel.Ask(MvpQuery.Status, source.Cancel)
            : unit.Jobs.AwaitReady(source.Wait, source.Cancel);
        return new MvpReply(unit.Name, _command.Text, status);
    }

    private MvpAnswer SendTermination(ChangeSource source)
    {
        var answer = _sender.Jobs.Interrupt(TerminateAll, source.Wait, source.Cancel);
        foreach (var neighbour in MvpNeighbours.Of(_sender, _group).Where(unit => !unit.ReadOnly))
        {
            // T is safe to repeat, and a unit that missed it would go on.
            Try(neighbour, source, () => neighbour.Jobs.Terminate(source.Cancel));
        }

        return answer;
    }

    private MvpAnswer SendCommands(ChangeSource source)
    {
        // A stop that comes while the neighbours are waited for keeps the broadcast from going out behind it.
        var cancel = source.Cancel;
        using var stoppable = _sender.Link.BeginWait(ref cancel);
        var isSent = false;
        try
        {
            _sender.Link.ThrowIfReadOnly();
            if (_command.HoldsInitialization)
            {
                MvpStrangers.RefuseSyringePumps(_sender, _group, cancel);
            }

            var listeners = ReadyNeighbours(source, cancel);
            using var scope = _sender.Link.BeginChange(ref cancel);
            listeners.Insert(0, Ready(_sender, source, cancel));
            scope.IfCancelled(MvpJobRunner.Termination, token => TerminateAll(token));
            ((MvpSerialChannel)_sender.Channel).Broadcast(_group, _command.Text, cancel);
            isSent = true;

            var sentAt = _sender.Clock.Now;
            listeners.ForEach(listener => listener.Unit.Channel.Memory.NoteBroadcast(listener.Job));
            foreach (var listener in listeners)
            {
                Try(listener.Unit, source, () => ConfirmHeard(listener, sentAt, source, cancel));
            }

            ThrowIfFailed(_sender);
            var status = source.Wait is { NoWait: true }
                ? _sender.Channel.Ask(MvpQuery.Status, cancel)
                : _sender.Jobs.Finish(_sender.Channel.Memory.Running ?? MvpJob.Unknown, source.Wait, cancel);
            scope.Complete();
            return status;
        }
        catch (FluidException error) when (!isSent)
        {
            _notSent = error.At(_sender.Name, _sender.Port);
            throw;
        }
    }

    private List<Listener> ReadyNeighbours(ChangeSource source, CancellationToken cancel)
    {
        var listeners = new List<Listener>();
        foreach (var neighbour in MvpNeighbours.Of(_sender, _group))
        {
            try
            {
                listeners.Add(Ready(neighbour, source, cancel));
            }
            catch (FluidException error) when (error.Error == FluidError.NoReply)
            {
                // A unit that is off holds up no other. If it was named, its own turn reports it.
                WarnOfSilence(neighbour, source);
            }
        }

        return listeners;
    }

    /// <summary>
    /// Waits out a move under way, and throws if the unit is still busy: its refusal would go unheard.
    /// </summary>
    private Listener Ready(Mvp unit, ChangeSource source, CancellationToken cancel)
    {
        unit.Jobs.AwaitLastMove(source.Wait, cancel);
        if (_command.HoldsInitialization)
        {
            unit.Reader.RefuseSwappedUnit(cancel);
        }

        var (memory, effects) = (unit.Channel.Memory, _command.Effects);
        var earlier = memory.Running;
        if (unit.Channel.IsIdle(cancel))
        {
            // What it did last must not be confirmed after the broadcast has moved it again.
            memory.Ended(earlier);
            if (_command.Kind == MvpStringKind.Control)
            {
                unit.Commander.CheckBuffer(cancel);
            }
        }
        else if (_command.Kind != MvpStringKind.Control)
        {
            var refused = MvpJob.Unknown with { Command = _command.Text };
            throw MvpErrors.For(new MvpAnswer(IsBusy: true, MvpError.Busy), refused).At(unit.Name, unit.Port);
        }

        if (effects.NeedsValveType && unit.TypeKeeper.FindLoss(cancel) is { } loss)
        {
            source.Warn(unit, $"{loss}, so {unit.TypeKeeper.Wanted} is set first.");
            unit.Settings.SetValveType(unit.TypeKeeper.Wanted!.Value, cancel);
        }

        var wasInitialized = effects.Initializes || effects.Resets ? unit.Reader.IsInitialized(cancel) : null;
        var job = unit.Commander.Plan(_command, isIdle: false, cancel) with { OldError = memory.LastError };
        return new Listener(unit, job, wasInitialized);
    }

    /// <summary>A unit that is busy has heard. One that is ready has either finished or heard nothing.</summary>
    private void ConfirmHeard(Listener listener, TimeSpan sentAt, ChangeSource source, CancellationToken cancel)
    {
        var (unit, job, _) = listener;
        var isReset = job.Resets && job.Time.Longest == TimeSpan.Zero;
        var status = isReset ? unit.Jobs.Finish(job, source.Wait, cancel) : unit.Channel.Ask(MvpQuery.Status, cancel);
        if (status.IsBusy)
        {
            unit.Channel.Memory.Running = isReset ? null : job with { Due = sentAt + job.Time.Shortest };
            return;
        }

        var elapsed = unit.Clock.Now - sentAt;
        unit.Channel.Memory.Running = null;
        try
        {
            unit.Jobs.Conclude(job, status, cancel);
        }
        catch (FluidException error) when (error.Error == FluidError.VerifyFailed)
        {
            throw error.Restate($"The unit did not do what was broadcast, and may not have heard it. {error.Reason}");
        }

        if (!CouldHaveRun(listener, elapsed, cancel))
        {
            throw unit.Link.Fail(
                FluidError.VerifyFailed,
                $"The unit did not hear the broadcast {Require.Quote(_command.Text)}. "
                    + "Check the line with Test-FluidDevice, and send the command to this unit alone."
            );
        }

        if (!IsProvedByResult(listener))
        {
            source.Warn(unit, "Nothing that can be read shows whether this unit heard the broadcast.");
        }
    }

    private bool CouldHaveRun(Listener listener, TimeSpan elapsed, CancellationToken cancel)
    {
        var (unit, job, _) = listener;
        if (job.Resets)
        {
            return unit.Reader.IsInitialized(cancel) != true;
        }

        if (_command is { Kind: MvpStringKind.Actions, EndsInControl: false })
        {
            return unit.Reader.TryRead(MvpQuery.Buffer, cancel) != (_command.Text.Length > 0 ? 0 : 1);
        }

        return elapsed >= job.Time.Shortest + (job.Initializes ? ShortestInitialization : TimeSpan.Zero);
    }

    /// <summary>Whether all that the string does has been read back.</summary>
    private bool IsProvedByResult(Listener listener)
    {
        var effects = _command.Effects;
        bool IsReadBack(MvpInstruction step) =>
            step.Initializes ? listener.WasInitialized == false
            : step.Is('h', MvpFactor.Reset) ? listener.WasInitialized == true
            : step.Move is { } move ? move == effects.LastMove
            : step.Letter == 'J' ? step.Value == effects.Outputs
            : step.ValveType is not null;

        return _command.Kind == MvpStringKind.Actions && _command.Danger is null && effects.Steps.All(IsReadBack);
    }

    private MvpAnswer TerminateAll(CancellationToken cancel)
    {
        ((MvpSerialChannel)_sender.Channel).Broadcast(_group, "T", cancel);
        return _sender.Jobs.Terminate(cancel);
    }

    private void Try(Mvp unit, ChangeSource source, Action work)
    {
        try
        {
            work();
        }
        catch (FluidException error) when (error.IsLineFault && unit != _sender)
        {
            WarnOfSilence(unit, source);
        }
        catch (FluidException error)
        {
            _failures.Add((unit, error.At(unit.Name, unit.Port)));
        }
    }

    private static void WarnOfSilence(Mvp unit, ChangeSource source) =>
        source.Warn(unit, "The unit does not answer, so it may not have heard the broadcast.");

    private void ThrowIfFailed(Mvp unit)
    {
        if (_failures.FindIndex(failure => failure.Unit.Address == unit.Address) is >= 0 and var index)
        {
            var error = _failures[index].Error;
            _failures.RemoveAt(index);
            throw error;
        }
    }

    /// <summary>A unit that is ready for the broadcast, and what it is to do.</summary>
    private sealed record Listener(Mvp Unit, MvpJob Job, bool? WasInitialized);
}
