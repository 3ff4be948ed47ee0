namespace Fluidics.Hamilton;

public sealed partial class Mvp
{
    /// <summary>Finds the problems of a command string and its run time, with no device.</summary>
    public static MvpCommandCheck Check(string command, MvpValveType valveType = MvpValveType.EightWay) =>
        new(MvpParser.Parse(command), Require.Defined(valveType, "ValveType"));

    /// <summary>Checks a command string, sends it as given, and waits for its end. Cancelling terminates it.</summary>
    /// <param name="skipValidation">
    /// Sends what the manual does not know. Text that could break out of its frame is still refused.
    /// </param>
    public MvpReply Invoke(
        string command,
        bool skipValidation = false,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Invoke(MvpCommandString.Checked(command, skipValidation), wait, cancel);

    /// <summary>
    /// Sends a command string once to this unit and its neighbours. None of them answers, so only this one's status is
    /// asked.
    /// </summary>
    public MvpReply Broadcast(
        MvpBroadcast group,
        string command,
        bool skipValidation = false,
        WaitOptions? wait = null,
        CancellationToken cancel = default
    ) => Broadcast(group, MvpCommandString.Checked(command, skipValidation), wait, cancel);

    /// <summary>
    /// Stores up to 42 commands in an EEPROM slot without running them (manual 5.4). The unit has no way to read them
    /// back.
    /// </summary>
    public void SaveProgram(int slot, string command, CancellationToken cancel = default) =>
        Invoke(MvpCommandString.ToStore(slot, command), null, cancel);

    public void StartProgram(int slot, WaitOptions? wait = null, CancellationToken cancel = default) =>
        Invoke(MvpCommandString.ToStart(slot), wait, cancel);

    internal MvpReply Invoke(MvpCommandString command, WaitOptions? wait, CancellationToken cancel) =>
        new(
            Name,
            command.Text,
            command switch
            {
                { Query: { } query } => AskAsGiven(query, cancel),
                { Kind: MvpStringKind.Terminate } => Interrupt(Terminate, wait, cancel),
                { IsReset: true } => ResetAsGiven(command, wait, cancel),
                { Text: "R" } when Memory.Running is { IsBrief: false, Time.Longest: null } => Release(
                    command,
                    wait,
                    cancel
                ),
                _ => Perform(token => Plan(command, _channel.IsIdle(token)), wait, cancel),
            }
        );

    internal MvpReply Broadcast(
        MvpBroadcast group,
        MvpCommandString command,
        WaitOptions? wait,
        CancellationToken cancel
    )
    {
        CheckBroadcast(group, command);
        if (command.Kind == MvpStringKind.Terminate)
        {
            return new MvpReply(Name, command.Text, Interrupt(token => TerminateAll(group, token), wait, cancel));
        }

        using var scope = BeginChange(ref cancel);
        MakeReadyForBroadcast(command, wait, cancel);
        var job = Plan(command, isIdle: false);
        scope.IfCancelled(Termination, token => TerminateAll(group, token));
        ((MvpSerialChannel)_channel).Broadcast(group, command.Text, cancel);
        Memory.Running = job = job with { Due = Clock.Now + job.Time.Shortest };
        if (command.IsReset)
        {
            AwaitRestart(BootTime, wait, cancel);
        }

        var status = wait is { NoWait: true } ? AskStatus(cancel) : Finish(job, wait, cancel);
        scope.Complete();
        return new MvpReply(Name, command.Text, status);
    }

    /// <summary>
    /// Waits out a move under way, and throws if the unit is still busy: its refusal of a broadcast would go unheard.
    /// </summary>
    internal void MakeReadyForBroadcast(MvpCommandString command, WaitOptions? wait, CancellationToken cancel)
    {
        AwaitLastMove(wait, cancel);
        var earlier = Memory.Running;
        if (_channel.IsIdle(cancel))
        {
            // What it did last must not be confirmed after the broadcast has moved it again.
            Memory.Ended(earlier);
        }
        else if (command.Kind != MvpStringKind.Control)
        {
            throw MvpErrors
                .For(new MvpAnswer(true, MvpError.Busy), MvpJob.Unknown with { Command = command.Text })
                .At(Name, Port);
        }
    }

    /// <summary>
    /// Waits for and confirms a string that went out as another unit's broadcast. T is safe to repeat, so the unit gets
    /// its own.
    /// </summary>
    internal MvpReply FollowBroadcast(MvpCommandString command, WaitOptions? wait, CancellationToken cancel)
    {
        if (command.Kind == MvpStringKind.Terminate)
        {
            return Invoke(command, wait, cancel);
        }

        Memory.Running = Plan(command, isIdle: false);
        return new MvpReply(
            Name,
            command.Text,
            wait is { NoWait: true } ? AskStatus(cancel) : AwaitReady(wait, cancel)
        );
    }

    /// <summary>Throws if the string cannot be broadcast, and otherwise says whom it would reach.</summary>
    internal string CheckBroadcast(MvpBroadcast group, MvpCommandString command)
    {
        var first = MvpFrames.FirstOf(Address!.Value, Require.Defined(group, "Broadcast"));
        return Protocol == WireProtocol.Can
                ? throw Fail(
                    FluidError.NotSupported,
                    "CAN has no broadcasts. Send the command to each unit, with -NoWait to have them run together."
                )
            : command.Query is not null
                ? throw Require.Invalid(
                    "No unit answers a broadcast, "
                        + $"so the query {Require.Quote(command.Text)} would tell nothing. Leave -Broadcast out."
                )
            : group == MvpBroadcast.All ? "all units on the line"
            : $"units {first} to {first + (int)group - 1}";
    }

    private MvpAnswer AskStatus(CancellationToken cancel) => _channel.Ask(MvpQuery.Status, cancel);

    private MvpJob Plan(MvpCommandString command, bool isIdle)
    {
        var time = command.RunTime(Facts.ValveType ?? MvpValveType.EightWay);
        var run = command.Executed.ToArray();
        if (
            command.Kind == MvpStringKind.Control
            || run.Any(step => step.Letter is 'Z' or 'Y' or 'e' || (step.Letter == 'h' && step.Move is null))
        )
        {
            Link.Shared.ForgetLearned();
        }

        var mayReset = command.Instructions.Any(step => step.Is('h', MvpFactor.Reset));
        return new MvpJob(command.Text, $"Running {Require.Quote(command.Text)}", time)
        {
            Initializes = run.Any(step => step.Initializes),
            WasIdle = isIdle,

            // A busy unit refuses the string, and would then acknowledge its repeat as if it had run.
            MayRepeat = (isIdle || command.Kind == MvpStringKind.Control) && !mayReset,
            Confirm =
                run.Any(step => step.Turns) && !mayReset && !run.Any(step => step.Is('h', MvpFactor.DisableMovement))
                    ? cancel => ConfirmString(run, cancel)
                    : null,
        };
    }

    /// <summary>
    /// Also reads back the last move, where that is an h factor move and nothing in the string could cut it off or
    /// change its meaning.
    /// </summary>
    private void ConfirmString(MvpInstruction[] run, CancellationToken cancel)
    {
        ConfirmValve(cancel);
        if (
            !run.Any(step => step.Letter is 'H' or 'e' || step.Is('G', 0))
            && run.Last(step => step.Turns || step.Letter == 'h') is { Letter: 'h', Move: { } move }
        )
        {
            ConfirmArrival(move, cancel);
        }
    }

    private MvpAnswer AskAsGiven(MvpQuery query, CancellationToken cancel)
    {
        if (!_channel.CanAsk(query))
        {
            throw Fail(
                FluidError.NotSupported,
                $"CAN has no number for the query {Require.Quote(query.Text)}. "
                    + "It has Q, F, &, ?13, ?14 and ?22; the others need RS-232 or RS-485."
            );
        }

        var answer = Ask(query, cancel);
        return query.HasData && IsRefused(answer)
            ? throw Fail(
                FluidError.DeviceRefused,
                $"The unit refuses the query {Require.Quote(query.Text)} ({answer}). "
                    + $"{(query.IsExtended ? MvpErrors.TurnOnFactors : "Check it with Test-MvpCommand.")}",
                Numbers.Format((int)answer.Error)
            )
            : answer;
    }

    /// <summary>
    /// Resumes a string that may be halted. It does not queue behind other changes, since one of them may be waiting
    /// for that string.
    /// </summary>
    private MvpAnswer Release(MvpCommandString resume, WaitOptions? wait, CancellationToken cancel)
    {
        Link.ThrowIfReadOnly();
        var job = Plan(resume, isIdle: false);
        var accepted = _channel.Start(job, cancel);
        ThrowIfRefused(accepted, job);
        return wait is { NoWait: true } ? accepted : AwaitReady(wait, cancel);
    }

    private MvpAnswer ResetAsGiven(MvpCommandString command, WaitOptions? wait, CancellationToken cancel)
    {
        using var scope = BeginChange(ref cancel);
        AwaitLastMove(wait, cancel);
        Reset(
            command.Text,
            wait is null ? null : new WaitOptions { Timeout = wait.Timeout, Progress = wait.Progress },
            cancel
        );
        return AskStatus(cancel);
    }

    /// <summary>Terminates ahead of queued work, which may be waiting for the very string that this ends.</summary>
    private MvpAnswer Interrupt(
        Func<CancellationToken, MvpAnswer> terminate,
        WaitOptions? wait,
        CancellationToken cancel
    )
    {
        MvpAnswer? answer = null;
        Link.Interrupt(token => answer = terminate(token), cancel);
        return wait is { NoWait: true } ? answer! : AwaitRest(cancel, wait);
    }

    private MvpAnswer TerminateAll(MvpBroadcast group, CancellationToken cancel)
    {
        ((MvpSerialChannel)_channel).Broadcast(group, "T", cancel);
        return Terminate(cancel);
    }
}
