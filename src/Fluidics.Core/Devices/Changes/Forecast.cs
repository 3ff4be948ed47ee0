namespace Fluidics;

/// <summary>
/// Follows one device through the rows of a protocol before any has run, and knows the rows that are sure to be
/// refused. What it cannot know, it lets pass.
/// </summary>
internal abstract class Forecast
{
    /// <summary>Starts from what the device says now. It only reads. Without this, only the rows are known.</summary>
    public abstract void Read(FluidDevice device, CancellationToken cancel);

    /// <summary>Goes on past the next change.</summary>
    /// <returns>Why the change would be refused, or null.</returns>
    public abstract Refusal? Take(Change change);

    /// <summary>Whether the changes that were taken mend all that is wrong in this status.</summary>
    public virtual bool Mends(FluidStatus status) => false;

    /// <param name="IsAboutValue">True where the row's value is wrong, and false where the device's state is.</param>
    internal sealed record Refusal(string Reason, bool IsAboutValue = false);
}
