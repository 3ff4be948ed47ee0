using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>
/// Runs the five channels, from one step that is due to the next. Each step takes 1 ms besides its own time.
/// </summary>
internal sealed class SequencerEngine(SimulatedControlCenter center)
{
    public ChannelRun[] Channels { get; } = [.. SequencerLimits.AllChannels.Select(_ => new ChannelRun())];

    /// <summary>The millisecond that it has reached.</summary>
    public long Now { get; private set; }

    /// <summary>How many steps have been run one by one.</summary>
    public long StepsRun { get; private set; }

    /// <summary>How many steps one catch-up runs one by one before it looks for a loop to skip.</summary>
    public long SkipAfter { get; set; } = 5000;

    public void RunUntil(long until)
    {
        var (first, skipper) = (StepsRun, default(LoopSkipper));
        while (true)
        {
            var settlesAt = RecheckWaits();
            var run = Earliest();
            if (Math.Min(run?.Due ?? long.MaxValue, settlesAt) > until)
            {
                Now = until;
                return;
            }

            Now = Math.Min(run!.Due, settlesAt);
            if (Now < settlesAt)
            {
                Step(run);
                if (++StepsRun - first > SkipAfter)
                {
                    Now = (skipper ??= new LoopSkipper(center, Channels)).Skip(Now, until);
                }
            }
        }
    }

    private ChannelRun? Earliest()
    {
        ChannelRun? earliest = null;
        foreach (var run in Channels)
        {
            earliest = run.State == SequencerState.Run && (earliest is null || run.Due < earliest.Due) ? run : earliest;
        }

        return earliest;
    }

    // Lets each waiting IF see what has changed. Returns when a reading will next change by itself, if one still waits.
    private long RecheckWaits()
    {
        var isAnyWaiting = false;
        foreach (var run in Channels)
        {
            if (run is { State: SequencerState.Run, IsWaitingOnIf: true })
            {
                if (Holds(run.Steps[run.Next]) == true)
                {
                    run.Proceed(run.Steps[run.Next].Integers[0], Now + 1);
                }

                isAnyWaiting |= run.IsWaitingOnIf;
            }
        }

        return isAnyWaiting ? center.NextSettling(Now) : long.MaxValue;
    }

    private void Step(ChannelRun run)
    {
        if (run.Next >= run.Steps.Count)
        {
            run.SetState(SequencerState.Stop, Now);
            return;
        }

        var step = run.Steps[run.Next];
        switch (step.Kind)
        {
            case SequencerStepKind.Wait:
                run.Proceed(run.Next + 1, Now + 1 + step.Integers[0]);
                break;
            case SequencerStepKind.Goto:
                Jump(run, step);
                break;
            case SequencerStepKind.If:
                Branch(run, step);
                break;
            case SequencerStepKind.Channel:
                run.Proceed(run.Next + 1, Now + 1);

                // A channel that is started takes its first step in the next millisecond, so time always moves on.
                Channels[step.Integers[0]]
                    .SetState(
                        (SequencerState)step.Integers[1],
                        step.Integers[1] == (int)SequencerState.Run || Channels[step.Integers[0]] == run ? Now + 1 : Now
                    );
                break;
            default:
                if (
                    (center.Deliver(step.SerialNumber, step.Command!)?.Code ?? "NC")
                    is not ElveflowReply.Success
                        and var code
                )
                {
                    run.Fault(code, Now);
                }

                run.Proceed(run.Next + 1, Now + 1);
                break;
        }
    }

    private void Jump(ChannelRun run, StoredStep step)
    {
        run.Jumps.TryGetValue(run.Next, out var jump);
        var jumps = jump.Taken < step.Integers[1];
        run.Jumps[run.Next] =
            jumps ? (jump.Taken + 1, jump.Rounds)
            : center.GotoCountsAfresh ? (0, jump.Rounds + 1)
            : jump;
        run.Proceed(jumps ? step.Integers[0] : run.Next + 1, Now + 1);
    }

    private void Branch(ChannelRun run, StoredStep step)
    {
        var holds = Holds(step);
        if (holds == false && center.IfWaitsForItsCondition && !run.IsWaitingOnIf && step.Integers[2] > 0)
        {
            run.Proceed(run.Next, Now + step.Integers[2], isWaitingOnIf: true);
            return;
        }

        if (holds is null)
        {
            run.Fault("NC", Now);
        }

        run.Proceed(step.Integers[holds == true ? 0 : 1], Now + 1);
    }

    // Null when a reading cannot be had.
    private bool? Holds(StoredStep step) =>
        center.Find(step.SerialNumber)?.Reading(step.Integers[4]) is { } left
        && (step.Other is null ? step.Value : center.Find(step.Other)?.Reading(step.Integers[5])) is { } right
            ? step.Integers[3] == (int)SequencerOperator.LessThan
                ? left < right
                : left > right
            : null;
}
