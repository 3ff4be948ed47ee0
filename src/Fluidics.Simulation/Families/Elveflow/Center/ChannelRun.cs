using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>
/// One channel of a simulated sequencer: its program, and how far it has come. Times are milliseconds.
/// </summary>
internal sealed class ChannelRun
{
    private const int LongestLog = 100;

    // The time run up to _since, when it last started or resumed.
    private long _banked;
    private long _since;

    public List<StoredStep> Steps { get; private set; } = [];

    public string Name { get; set; } = "";

    public bool RunAtStartup { get; set; }

    public (StoredStep[] Steps, string Name, bool RunAtStartup) Saved { get; private set; } = ([], "", false);

    public SequencerState State { get; private set; }

    public int Current { get; private set; }

    public int Next { get; private set; }

    /// <summary>
    /// When the next step is due, or when the IF that it waits on times out. While paused: how long until then.
    /// </summary>
    public long Due { get; private set; }

    public bool IsWaitingOnIf { get; private set; }

    /// <summary>
    /// By step: how often a GOTO has jumped since it last counted from 0, and how often it has begun to count again.
    /// </summary>
    public Dictionary<int, (long Taken, long Rounds)> Jumps { get; } = [];

    public long ErrorCount { get; private set; }

    /// <summary>The newest first.</summary>
    public List<(string Code, int Step, long Elapsed, long At)> Errors { get; } = [];

    public long Starts { get; private set; }

    public long Appends { get; private set; }

    /// <summary>Grows with every step and every change of state.</summary>
    public long Moves { get; private set; }

    public long Elapsed(long now) => _banked + (State == SequencerState.Run ? Math.Max(0, now - _since) : 0);

    public void Append(StoredStep step)
    {
        Steps.Add(step);
        Appends++;
    }

    public void Save() => Saved = ([.. Steps], Name, RunAtStartup);

    public void Restore() => Load(Saved);

    public void Clear() => Load(([], "", false));

    public void SetState(SequencerState wanted, long now)
    {
        if (wanted == State || (State == SequencerState.Stop && (wanted == SequencerState.Pause || Steps.Count == 0)))
        {
            return;
        }

        if (State == SequencerState.Stop)
        {
            Forget();
            Starts++;
        }

        (_banked, _since, Moves) = (Elapsed(now), now, Moves + 1);
        (State, Due) = (wanted, wanted == SequencerState.Run ? now + Due : Due - now);
        if (wanted == SequencerState.Stop)
        {
            (Current, Next, Due, IsWaitingOnIf) = (0, 0, 0, false);
        }
    }

    /// <summary>Ends the step that was next, and says which follows when.</summary>
    public void Proceed(int next, long due, bool isWaitingOnIf = false) =>
        (Current, Next, Due, IsWaitingOnIf, Moves) = (Next, next, due, isWaitingOnIf, Moves + 1);

    public void Fault(string code, long now)
    {
        ErrorCount++;
        Errors.Insert(0, (code, Next, Elapsed(now), now));
        Errors.RemoveRange(Math.Min(Errors.Count, LongestLog), Math.Max(0, Errors.Count - LongestLog));
    }

    /// <summary>
    /// Goes from <paramref name="now"/> to <paramref name="then"/> as if the stretch since the mark had been run that
    /// many more times.
    /// </summary>
    public void Repeat(ChannelMark mark, long times, long now, long then)
    {
        if (Moves == mark.Moves)
        {
            return;
        }

        // A channel that was started afresh within the stretch has its timer and its errors where they are now.
        var growing = Starts == mark.Starts ? times : 0;
        (_banked, _since) = (
            Elapsed(now) + (growing * (Elapsed(now) - mark.Elapsed)),
            then + Math.Max(0, _since - now)
        );
        ErrorCount += growing * (ErrorCount - mark.ErrorCount);
        Starts += times * (Starts - mark.Starts);
        Due += State == SequencerState.Run ? then - now : 0;
        foreach (var jump in Jumps.ToArray())
        {
            Jumps[jump.Key] = (
                jump.Value.Taken + (times * (jump.Value.Taken - mark.Jump(jump.Key).Taken)),
                jump.Value.Rounds
            );
        }
    }

    private void Load((StoredStep[] Steps, string Name, bool RunAtStartup) program)
    {
        (Steps, Name, RunAtStartup) = ([.. program.Steps], program.Name, program.RunAtStartup);
        (State, Current, Next, Due, IsWaitingOnIf) = (SequencerState.Stop, 0, 0, 0, false);
        Forget();
    }

    private void Forget()
    {
        (_banked, ErrorCount) = (0, 0);
        Jumps.Clear();
        Errors.Clear();
    }
}
