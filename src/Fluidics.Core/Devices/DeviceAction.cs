namespace Fluidics;

/// <summary>A word of the Action column, and how to read the Value beside it. A bad value is <see cref="FluidError.InvalidArgument"/>.</summary>
internal sealed record ActionKind(string Name, Func<string, Labels, DeviceAction> Parse);

/// <summary>What one part of a device shows once an action is confirmed.</summary>
/// <param name="Part">Such as "Valve 4"; empty for the device as a whole.</param>
/// <param name="State">Such as "On" or "Position 3".</param>
/// <param name="IsIdle">True for off, stopped and the like.</param>
internal readonly record struct PartState(string Part, string State, bool IsIdle = false);

/// <summary>A checked change to one device: a row of a protocol, or a step of a safe state.</summary>
internal abstract class DeviceAction
{
    /// <summary>How long it should take beyond its exchanges.</summary>
    public virtual TimeSpan ExpectedTime => TimeSpan.Zero;

    public abstract IEnumerable<PartState> Result { get; }

    /// <summary>Why the user is asked first, for an action that can do harm.</summary>
    public virtual string? Danger => null;

    /// <summary>Asks the device, by queries alone, whether it could run this. What it could not is <see cref="FluidError.InvalidArgument"/>.</summary>
    public virtual void Check(FluidDevice device, CancellationToken cancel)
    {
    }

    /// <summary>Returns once the device has confirmed it.</summary>
    public abstract void Run(FluidDevice device, CancellationToken cancel);
}
