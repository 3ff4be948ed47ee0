namespace Fluidics;

/// <summary>How a change would break an interlock.</summary>
/// <param name="Unknown">A state that cannot be told, without which the change might pass.</param>
/// <param name="InTheWay">A state that has to end first.</param>
/// <param name="Missing">A state that has to be set first.</param>
internal sealed record InterlockBreach(Interlock Interlock, Condition? Unknown, Condition? InTheWay, Condition? Missing)
{
    /// <summary>What the user can do about it.</summary>
    public string Advice =>
        Unknown is { } unknown ? AdviceOn(unknown)
        : Missing is { } missing ? $"Set {missing.Text} first."
        : InTheWay is { } inTheWay ? $"End {inTheWay.Text} first."
        : "Leave out one of the states that it names.";

    private string AdviceOn(Condition unknown) =>
        unknown.Parts.CanAsk(unknown.State.Part)
            ? $"It cannot be told whether {unknown.Text} holds. "
                + $"Wait until {unknown.Device} is at rest, or set it first."
        : unknown == Missing ? $"{unknown.Device} cannot tell whether it runs. Set {unknown.Text} first."
        : $"{unknown.Device} cannot tell whether it runs, so it counts as running. "
            + $"Stop it once, as with Stop-FluidDevice {unknown.Device}.";
}
