namespace Fluidics;

/// <summary>
/// What the supervisor is to bring about on one device. Each try is a halt and then a finish, and both must be safe
/// to repeat.
/// </summary>
/// <param name="name">What it is for a message, such as "The stop".</param>
internal abstract class StopGoal(string name)
{
    public string Name => name;

    /// <summary>The pause between two tries.</summary>
    public virtual TimeSpan Pause => TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Whether the unit takes no other change until this is confirmed. Such a goal is given up at once when the device
    /// itself says no, since mending that takes a change.
    /// </summary>
    public virtual bool KeepsChangesOut => true;

    /// <summary>How long it is tried for, from the first try that did not reach it. Null for no end.</summary>
    public virtual TimeSpan? Patience(DeviceLink link) => link.StopTimeout;

    /// <summary>Sends the pressing frames, ahead of all other traffic. Nothing cancels it.</summary>
    public virtual Action<CancellationToken>? Halt => null;

    /// <summary>Does the rest as an ordinary change, which a later stop cancels. False means not yet.</summary>
    public virtual Func<CancellationToken, bool>? Finish => null;

    /// <summary>Called once, when the request is confirmed, given up or withdrawn. It must not wait or throw.</summary>
    public virtual void Ended() { }
}

/// <summary>What a cancelled command has left to do, such as ending a command string.</summary>
internal sealed class CleanUpGoal(string name, Action<CancellationToken> halt) : StopGoal(name)
{
    public override Action<CancellationToken> Halt => halt;
}
