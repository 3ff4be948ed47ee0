namespace Fluidics.Elveflow;

/// <summary>The valves of a Valve Hub, and the base for those of a Control Center.</summary>
internal class ValveParts(int count) : PartCatalog
{
    public override Type Status => typeof(ValveHubStatus);

    public override IReadOnlyList<PartState> Halted { get; } =
    [.. Enumerable.Range(1, count).Select(valve => ValveChange.StateOf(valve, isOn: false))];

    public override IEnumerable<PartState> Read(
        FluidDevice device,
        IReadOnlyCollection<string> parts,
        CancellationToken cancel
    )
    {
        // A hub that is suspended may open its valves again at any time.
        var open =
            device is not ValveHub hub ? ((ElveflowDevice)device).Valves.Read(cancel).Valves.ToList()
            : hub.GetStatus(cancel) is { IsSuspended: false } status ? [.. status.OpenValves]
            : null;
        return open is null
            ? []
            : Enumerable.Range(1, count).Select(valve => ValveChange.StateOf(valve, open.Contains(valve)));
    }

    public override (string Action, string Value)? StepTo(PartState state) =>
        state.Part.Split(' ') is ["Valve", var valve] ? (state.State, valve) : null;
}
