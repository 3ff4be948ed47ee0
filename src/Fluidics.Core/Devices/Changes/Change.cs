namespace Fluidics;

/// <summary>
/// A checked change to one device. Cmdlets, protocol rows, rig settings and safe states all make one, and hand it to
/// <see cref="ChangeRunner"/>. Making it sends nothing.
/// </summary>
internal abstract class Change
{
    /// <summary>Why the user is asked first, for a change that can do harm.</summary>
    public virtual string? Danger => null;

    /// <summary>How long it should take beyond its exchanges.</summary>
    public virtual TimeSpan ExpectedTime => TimeSpan.Zero;

    /// <summary>
    /// About how long its exchanges take in a route or a dose, with what the run reads before it, at the factory's
    /// line speed. It is for estimates only, and zero on a fast line.
    /// </summary>
    public virtual TimeSpan ExchangeTime => TimeSpan.Zero;

    /// <summary>False where <see cref="ExpectedTime"/> is a guess, so that taking longer is not being late.</summary>
    public virtual bool IsTimeKnown => true;

    /// <summary>What is true once it is confirmed.</summary>
    public virtual IReadOnlyList<PartState> Result => [];

    /// <summary>The states that interlocks judge it by: those on the way, and those that it ends in.</summary>
    public virtual IReadOnlyList<PartState> Visits => MayMoveAnything ? [] : Result;

    /// <summary>Whether it is a stop. No interlock refuses one: what would be at risk is stopped first.</summary>
    public virtual bool IsStop => false;

    /// <summary>Whether it may move parts that <see cref="Result"/> does not list, as a raw command may.</summary>
    public virtual bool MayMoveAnything => false;

    /// <summary>Whether a restart that came before it might no longer show afterwards.</summary>
    public virtual bool HidesLosses => MayMoveAnything;

    /// <summary>Whether it starts a program, which goes on to move parts by itself.</summary>
    public virtual bool StartsProgram => false;

    /// <summary>Whether liquid may start to move.</summary>
    public virtual bool StartsFlow => StartsProgram || Result.Any(part => part.IsFlowing);

    /// <summary>Whether it only closes, stops or vents. Such a change is never held back.</summary>
    public virtual bool IsClosing => Result.Count > 0 && Result.All(part => part.IsIdle);

    /// <summary>Whether making it twice is the same as making it once.</summary>
    public virtual bool IsRepeatable => !MayMoveAnything && !StartsProgram;

    /// <summary>Whether it reports no progress and gives no warning while it holds the device.</summary>
    public virtual bool IsQuiet => false;

    /// <summary>What -WhatIf shows. It holds every value: changes that read the same count as the same.</summary>
    public abstract string Describe(FluidDevice device);

    /// <summary>
    /// The parts that a run needs to itself for this change. An empty name stands for the whole device.
    /// </summary>
    public virtual IEnumerable<string> PartsOf(FluidDevice device) => Result.Select(part => part.Part);

    /// <summary>
    /// Asks the device, by queries alone, whether it could make this change. What it could not is
    /// <see cref="FluidError.InvalidArgument"/>.
    /// </summary>
    public virtual void Check(FluidDevice device, CancellationToken cancel) { }

    /// <summary>What the user may not expect of it, as things stand. It may send queries.</summary>
    public virtual IEnumerable<string> Warnings(FluidDevice device, CancellationToken cancel) => [];

    /// <summary>
    /// Returns once the device has confirmed it. It has no guards: those are in <see cref="ChangeRunner"/>.
    /// </summary>
    public abstract void Apply(FluidDevice device, ChangeSource source);

    /// <summary>
    /// Called in the place of <see cref="Apply"/> when the device shows that the change holds already.
    /// </summary>
    public virtual void NoteMade(FluidDevice device, ChangeSource source) =>
        device.Link.Shared.Parts.Note(Result, source.Holder);
}
