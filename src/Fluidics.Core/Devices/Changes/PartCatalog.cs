namespace Fluidics;

/// <summary>
/// What routes, interlocks and resumed runs need to know about the parts of one family: how to read them, and how to
/// put them back.
/// </summary>
internal abstract class PartCatalog
{
    /// <summary>The class of <see cref="FluidStatus.Detail"/>, whose properties a run can wait for.</summary>
    public abstract Type Status { get; }

    /// <summary>What a halt leaves. A part that is not listed stays where it is.</summary>
    public virtual IReadOnlyList<PartState> Halted => [];

    /// <summary>How a device that is a pump starts and stops. Null for any other.</summary>
    public virtual (Change Start, Change Stop)? Pump => null;

    /// <summary>Gives the state of these parts, and perhaps of others. Any that it cannot tell is left out.</summary>
    public abstract IEnumerable<PartState> Read(
        FluidDevice device,
        IReadOnlyCollection<string> parts,
        CancellationToken cancel
    );

    /// <summary>The action and the value that bring a part to this state. Null for one that no step aims at.</summary>
    public abstract (string Action, string Value)? StepTo(PartState state);

    /// <summary>For a state that drives liquid, as a running pump does, the state that ends that.</summary>
    public virtual PartState? Paused(PartState state) => null;

    /// <summary>False for a part that is known only from what was last sent to it.</summary>
    public virtual bool CanAsk(string part) => true;

    /// <summary>Whether steps can also mean this part by another name.</summary>
    public virtual bool HasOtherNames(string part) => false;

    public virtual bool IsSamePart(string one, string other) => one == other;

    /// <summary>
    /// Whether a part in one state meets an interlock that names another. Null if that cannot be told.
    /// </summary>
    public virtual bool? Meets(PartState actual, PartState wanted) => actual.State == wanted.State;

    /// <summary>The states that an interlock means by an action, where those are not simply its result.</summary>
    public virtual IReadOnlyList<PartState>? ParseStates(string action, string value) => null;

    /// <summary>The state of one part among several, if it is there.</summary>
    public PartState? Find(IEnumerable<PartState> states, string part) =>
        states.Where(state => IsSamePart(state.Part, part)).Cast<PartState?>().LastOrDefault();
}
