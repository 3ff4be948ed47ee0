namespace Fluidics;

/// <summary>What one part of a device shows once a change is confirmed.</summary>
/// <param name="Part">Such as "Valve 4"; empty for the device as a whole.</param>
/// <param name="State">Such as "On" or "Position 3".</param>
/// <param name="IsIdle">True for off, stopped and the like.</param>
/// <param name="IsFlowing">True for a state that lets liquid move: an open valve, a running pump or a pressure.</param>
internal readonly record struct PartState(string Part, string State, bool IsIdle = false, bool IsFlowing = false)
{
    /// <summary>The state of a part that either lets liquid move or does not.</summary>
    public static PartState Switched(string part, string state, bool isOn) => new(part, state, !isOn, isOn);
}
