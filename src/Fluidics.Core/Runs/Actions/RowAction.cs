namespace Fluidics.Runs;

/// <summary>What a checked row does. Rows that read the same share one, so it keeps no state of a run.</summary>
internal abstract class RowAction(params IReadOnlyList<Move> moves)
{
    /// <summary>Every change that it may make, in order.</summary>
    public IReadOnlyList<Move> Moves => moves;

    /// <summary>The states that its moves set, in order.</summary>
    public IEnumerable<(RunTarget Target, PartState State)> Results =>
        moves.SelectMany(move => move.Change.Result.Select(state => (move.Target, state)));

    /// <summary>The devices that it changes or watches.</summary>
    public virtual IEnumerable<RunTarget> Targets => moves.Select(move => move.Target);

    /// <summary>How long it should take. The exchanges of a row that is a single change are left out.</summary>
    public TimeSpan ExpectedTime => MoveTime + FurtherTime;

    /// <summary>False where <see cref="ExpectedTime"/> is a guess, so that taking longer is not being late.</summary>
    public virtual bool IsTimeKnown => moves.Count == 0 && !IsOpenEnded;

    /// <summary>Whether it lasts until something outside the run happens.</summary>
    public virtual bool IsOpenEnded => false;

    /// <summary>Whether it only closes, stops or vents.</summary>
    public virtual bool IsClosing => false;

    /// <summary>Whether it can be begun again after it was cut short, with nothing done twice.</summary>
    public virtual bool IsHarmless => false;

    /// <summary>Whether it does anything outside the run, and so must be on record first.</summary>
    public virtual bool NeedsRecord => !IsClosing;

    /// <summary>What it takes beyond the time in which its devices move.</summary>
    private protected virtual TimeSpan FurtherTime => TimeSpan.Zero;

    private TimeSpan MoveTime { get; } = TimeOf(moves, change => change.ExpectedTime);

    /// <summary>Returns once the row is done. It calls <see cref="RowRunner.Begin"/> before it does anything.</summary>
    public abstract void Run(RowRunner rows);

    private protected static TimeSpan TimeOf(IReadOnlyList<Move> moves, Func<Change, TimeSpan> time) =>
        TimeSpan.FromTicks(moves.Sum(move => time(move.Change).Ticks));
}
