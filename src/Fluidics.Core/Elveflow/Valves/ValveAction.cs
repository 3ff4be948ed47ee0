namespace Fluidics.Elveflow;

/// <summary>The protocol actions On, Off and Only.</summary>
/// <param name="affected">The valves that it decides.</param>
/// <param name="on">Those of them that it turns on.</param>
internal sealed class ValveAction(ValveSet affected, ValveSet on) : DeviceAction
{
    public override IEnumerable<PartState> Result =>
        affected.Valves.Select(valve => new PartState($"Valve {valve}", on.Contains(valve) ? "On" : "Off", IsIdle: !on.Contains(valve)));

    public static ActionKind[] Kinds(int count) =>
    [
        new("On", (value, labels) => Opening(Some(value, count, labels))),
        new("Off", (value, labels) => new ValveAction(Some(value, count, labels), default)),
        new("Only", (value, labels) => new ValveAction(ValveSet.First(count), ValveSet.Parse(value, count, labels))),
    ];

    /// <summary>The valves that are on afterwards.</summary>
    public ValveSet Apply(ValveSet before) => before.Without(affected).With(on);

    public override void Run(FluidDevice device, CancellationToken cancel)
    {
        using var turn = device.Link.Reserve(ref cancel);
        ((ElveflowDevice)device).Valves.Write(affected, on, cancel);
    }

    private static ValveAction Opening(ValveSet valves) => new(valves, valves);

    private static ValveSet Some(string value, int count, Labels labels) =>
        ValveSet.Parse(value, count, labels) is { IsEmpty: false } valves ? valves : throw Require.Invalid("No valve is named. To close them all, use Off with all.");
}
