namespace Fluidics.Hamilton;

/// <summary>Sends the user's own command strings, each kind in its way.</summary>
internal sealed class MvpCommander(Mvp unit)
{
    private DeviceLink Link => unit.Link;

    private MvpMemory Memory => unit.Channel.Memory;

    public MvpReply Invoke(MvpCommandString command, ChangeSource source)
    {
        var (wait, cancel) = (source.Wait, source.Cancel);
        var answer = command switch
        {
            { Query: { } query } => Ask(query, cancel),
            { Kind: MvpStringKind.Terminate } => unit.Jobs.Interrupt(unit.Jobs.Terminate, wait, cancel),
            { IsReset: true } => Reset(wait, cancel),
            { Text: "R" } when Memory.Running is { IsBrief: false, Time.Longest: null } => unit.Jobs.Release(
                wait,
                cancel
            ),
            _ => unit.Jobs.Perform(token => Prepare(command, source, token), wait, cancel),
        };
        return new MvpReply(unit.Name, command.Text, answer);
    }

    /// <summary>The job for a string as it stands. It may ask the unit how things are before.</summary>
    public MvpJob Plan(MvpCommandString command, bool isIdle, CancellationToken cancel)
    {
        var effects = command.Effects;
        var time = command.RunTime(
            unit.TypeKeeper.Wanted ?? Link.Shared.Learned<MvpFacts>().ValveType ?? MvpValveType.EightWay
        );
        var isControl = command.Kind == MvpStringKind.Control;
        if (isControl || effects.Steps.Any(step => step.Letter is 'Z' or 'Y' or 'e' or 'h' && step.Move is null))
        {
            Link.Shared.ForgetLearned();
        }

        var valveType = isControl ? BufferedValveType : effects.ValveType;
        var job = new MvpJob(command.Text, $"Running {Require.Quote(command.Text)}", time)
        {
            Initializes = effects.Initializes,
            Resets = effects.Resets,
            WasIdle = isIdle,

            // A busy unit refuses the string, and would then acknowledge its repeat as if it had run.
            MayRepeat = (isIdle || isControl) && !command.Instructions.Any(step => step.Is('h', MvpFactor.Reset)),
            Accepted = () =>
            {
                Memory.Side = effects.Side ?? Memory.Side;
                if (valveType is { } type)
                {
                    unit.TypeKeeper.Want(type);
                }
            },
        };
        return isControl ? job : WithConfirmation(job, effects, cancel);
    }

    /// <summary>
    /// Throws if R or X would run the buffer under a lost valve type: setting that clears the buffer.
    /// </summary>
    public void CheckBuffer(CancellationToken cancel)
    {
        if (BufferedValveType is null && unit.TypeKeeper.FindLoss(cancel) is { } loss)
        {
            throw Link.Fail(
                FluidError.VerifyFailed,
                $"{loss}, so its command buffer was not run. Run Initialize-Mvp, then send the commands again."
            );
        }
    }

    private MvpValveType? BufferedValveType =>
        new MvpEffects(MvpParser.Parse(Memory.Buffer).Instructions.TakeWhile(step => step.Letter != 's')).ValveType;

    private MvpJob Prepare(MvpCommandString command, ChangeSource source, CancellationToken cancel)
    {
        if (command.HoldsInitialization)
        {
            unit.Reader.RefuseSwappedUnit(cancel);
        }

        if (command.Kind == MvpStringKind.Control)
        {
            CheckBuffer(cancel);
        }

        var job = Plan(command, unit.Channel.IsIdle(cancel), cancel);
        return command.Effects.NeedsValveType
            ? unit.TypeKeeper.Protect(job, warning => source.Warn(unit, warning), cancel)
            : job;
    }

    private MvpJob WithConfirmation(MvpJob job, MvpEffects effects, CancellationToken cancel)
    {
        if (effects.Resets)
        {
            return job with { Confirm = later => unit.Verifier.ConfirmReset(effects, later) };
        }

        // A power cut leaves no other trace on a string that takes time and turns nothing.
        var wasInitialized =
            !effects.Turns && job.Time.Longest != TimeSpan.Zero && unit.Reader.IsInitialized(cancel) == true;
        job = job with { Confirm = later => unit.Verifier.ConfirmString(effects, wasInitialized, later) };

        // A stored program may set a type of its own, and a halt may leave the rest of the string for later.
        var isTypeSure = (effects.Turns || effects.ValveType is not null) && !effects.IsOpenEnded;
        return isTypeSure ? unit.TypeKeeper.ThenConfirm(job) : job;
    }

    private MvpAnswer Ask(MvpQuery query, CancellationToken cancel)
    {
        if (!unit.Channel.CanAsk(query))
        {
            throw Link.Fail(
                FluidError.NotSupported,
                $"CAN has no number for the query {Require.Quote(query.Text)}. "
                    + "It has Q, F, &, ?13, ?14 and ?22; the others need RS-232 or RS-485."
            );
        }

        var answer = unit.Reader.Ask(query, cancel);
        if (query.HasData && answer.IsRefusedQuery)
        {
            var advice = query.IsExtended ? MvpErrors.TurnOnFactors : "Check it with Test-MvpCommand.";
            throw Link.Fail(
                FluidError.DeviceRefused,
                $"The unit refuses the query {Require.Quote(query.Text)} ({answer}). {advice}",
                Numbers.Format((int)answer.Error)
            );
        }

        return answer;
    }

    /// <summary>The reply is the status afterwards, so a reset is always waited for.</summary>
    private MvpAnswer Reset(WaitOptions? wait, CancellationToken cancel)
    {
        using var scope = Link.BeginChange(ref cancel);
        unit.Jobs.AwaitLastMove(wait, cancel);
        unit.Jobs.Reset(new WaitOptions { Timeout = wait?.Timeout, Progress = wait?.Progress }, cancel);
        return unit.Channel.Ask(MvpQuery.Status, cancel);
    }
}
