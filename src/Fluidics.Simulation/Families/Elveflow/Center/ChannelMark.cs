using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>A channel as it was at one time, kept to see whether it comes round to the same again.</summary>
internal sealed class ChannelMark(ChannelRun run, long at)
{
    private readonly (SequencerState, int, int, bool, long) _phase = Phase(run, at);
    private readonly Dictionary<int, (long Taken, long Rounds)> _jumps = new(run.Jumps);

    public long Moves { get; } = run.Moves;

    public long Starts { get; } = run.Starts;

    public long ErrorCount { get; } = run.ErrorCount;

    public long Elapsed { get; } = run.Elapsed(at);

    public (long Taken, long Rounds) Jump(int step) => _jumps.TryGetValue(step, out var jump) ? jump : default;

    /// <summary>True if the channel has slept since the mark, or stands just where it stood then.</summary>
    public bool IsBack(long now) => run.Moves == Moves || Phase(run, now) == _phase;

    /// <summary>
    /// How many more times the stretch since the mark can pass before this channel would do anything different.
    /// </summary>
    public long Repeats(long now)
    {
        if (run.Moves == Moves)
        {
            return run.State == SequencerState.Run ? (run.Due - now - 1) / (now - at) : long.MaxValue;
        }

        var repeats = long.MaxValue;
        foreach (var step in run.Jumps.Keys.Union(_jumps.Keys))
        {
            var (before, after) = (Jump(step), run.Jumps.TryGetValue(step, out var jump) ? jump : default);
            if (after.Taken != before.Taken)
            {
                var hasCountedOn = after.Rounds == before.Rounds && run.Starts == Starts;
                repeats = Math.Min(
                    repeats,
                    hasCountedOn ? (run.Steps[step].Integers[1] - after.Taken) / (after.Taken - before.Taken) : 0
                );
            }
        }

        return repeats;
    }

    private static (SequencerState, int, int, bool, long) Phase(ChannelRun run, long now) =>
        (
            run.State,
            run.Current,
            run.Next,
            run.IsWaitingOnIf,
            run.State == SequencerState.Run ? run.Due - now : run.Due
        );
}
