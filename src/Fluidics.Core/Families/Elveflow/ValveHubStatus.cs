namespace Fluidics.Elveflow;

/// <summary>A Valve Hub as a whole.</summary>
public sealed class ValveHubStatus
{
    internal ValveHubStatus(string device, int register, ValveSet open, bool isSuspended) =>
        (Device, Register, OpenValves, IsSuspended) = (device, register, new ValueList<int>(open.Valves), isSuspended);

    public string Device { get; }

    /// <summary>The valves that are on.</summary>
    public ValueList<int> OpenValves { get; }

    /// <summary>The same as the device sends it, in its own bit order.</summary>
    public int Register { get; }

    public bool IsSuspended { get; }

    public override string ToString() =>
        IsSuspended ? "Suspended"
        : OpenValves.Count == 0 ? "All valves off"
        : $"On: {OpenValves}";
}
