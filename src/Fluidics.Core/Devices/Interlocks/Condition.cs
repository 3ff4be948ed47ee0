namespace Fluidics;

/// <summary>One state of one part, as an interlock names it.</summary>
/// <param name="Device">The device's name in its rig.</param>
/// <param name="Text">The step that it comes from, such as "inlets On Chamber".</param>
internal sealed record Condition(string Device, PartCatalog Parts, PartState State, string Text)
{
    public bool IsOn(string device) => Device.Equals(device, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it holds for a part in this state. Null if that cannot be told.</summary>
    public bool? HoldsFor(PartState? actual) => actual is { } known ? Parts.Meets(known, State) : null;

    /// <summary>Whether a change of a device moves the part.</summary>
    /// <param name="visits">The states that the change passes through.</param>
    /// <param name="holds">True or false if it is so all the way, and otherwise null.</param>
    public bool IsMoved(string device, IReadOnlyList<PartState> visits, out bool? holds)
    {
        var (isMoved, count) = (false, IsOn(device) ? visits.Count : 0);
        holds = null;
        for (var index = 0; index < count; index++)
        {
            if (Parts.IsSamePart(visits[index].Part, State.Part))
            {
                var there = HoldsFor(visits[index]);
                holds = !isMoved || holds == there ? there : null;
                isMoved = true;
            }
        }

        return isMoved;
    }
}
