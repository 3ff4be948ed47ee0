namespace Fluidics.Soak;

/// <summary>What a change must and must not do, in terms of the simulator's true state.</summary>
/// <param name="IsDone">What must be true once it has returned.</param>
internal sealed record Change(string Name, Action Run, Func<bool> IsDone)
{
    /// <summary>Counts the runs of its action, which may grow by one at most, however it ends.</summary>
    public Func<long> Runs { get; init; } = () => 0;

    /// <summary>Whether nothing else has changed. Asked after every request, however it ends.</summary>
    public Func<bool> IsHarmless { get; init; } = () => true;

    /// <summary>
    /// How long the device is watched once the call has ended, for a change that can go on by itself.
    /// </summary>
    public TimeSpan Aftermath { get; init; }

    /// <summary>What must be true after that, however the call ended.</summary>
    public Func<bool> IsSafeAfterwards { get; init; } = () => true;

    /// <summary>Whether a fault that the protocol cannot show explains a failure, and which.</summary>
    public Func<Verdict, Verdict?> Unseen { get; init; } = _ => null;
}
