namespace Fluidics;

/// <summary>
/// Who asks for a change, and on what terms. This base is a source that nobody watches: it can
/// answer no question, and its warnings go to the trace.
/// </summary>
internal class ChangeSource(CancellationToken cancel)
{
    public CancellationToken Cancel => cancel;

    /// <summary>How a move is waited for.</summary>
    public WaitOptions? Wait { get; init; }

    /// <summary>Whether the change may stop a program that the device is running.</summary>
    public bool Force { get; init; }

    /// <summary>Whether the change is a step of a safe state, which no interlock refuses.</summary>
    public virtual bool IsSafeState => false;

    /// <summary>The run that keeps the changed parts to itself. Null for a change that stands alone.</summary>
    public virtual PartHolder? Holder => null;

    /// <summary>Whether the change may go ahead. One with a danger needs a yes.</summary>
    public virtual bool Approve(FluidDevice device, Change change) =>
        change.Danger is null
            ? true
            : throw Require.Invalid(
                $"\"{change.Describe(device)}\" asks first, and nobody can be asked here. {change.Danger}"
            );

    public virtual void Warn(FluidDevice device, string warning) => device.Link.Trace.Note(warning);

    /// <summary>Told by a change that times a flow itself, as Waste does, that the flow has lasted too long.</summary>
    public virtual void Overran(FluidDevice device, string warning, TimeSpan excess) => Warn(device, warning);

    /// <param name="done">The part of a long change that is done, from 0 to 1.</param>
    public virtual void Progress(FluidDevice device, string status, double done) { }

    /// <summary>Whether the source has just had the device look for what it may have lost.</summary>
    public virtual bool HasChecked(FluidDevice device) => false;

    /// <summary>The last word before anything is sent. It throws to keep the change from going out.</summary>
    public virtual void BeforeSending(FluidDevice device, Change change) { }

    /// <summary>
    /// Called by a change that goes on reading after its device has confirmed it, at that confirmation.
    /// </summary>
    /// <param name="ago">How long the reply had been in before it could be told from noise.</param>
    public virtual void Confirmed(TimeSpan ago) { }

    /// <summary>
    /// Whether the source writes to something that can stall, such as a console. It then makes a change that is not
    /// quiet in <see cref="RunAside"/>, so that the stall cannot keep the device waiting.
    /// </summary>
    public virtual bool CanStall => false;

    /// <summary>Runs the work on another thread, and returns when it has ended.</summary>
    public virtual void RunAside(Action work) => work();
}
