namespace Fluidics.Elveflow;

/// <summary>Turns valves on or off. As protocol actions these are On, Off and Only.</summary>
internal sealed class ValveChange : Change
{
    private readonly int[] _named;
    private readonly bool _isOn;
    private readonly bool _isExclusive;
    private readonly ValveSet _affected;
    private readonly ValveSet _on;

    /// <param name="count">How many valves the device has.</param>
    /// <param name="isExclusive">Also turns all others off.</param>
    public ValveChange(int[] valves, int count, bool isOn, bool isExclusive = false)
    {
        var named = ValveSet.Of(valves, count);
        (_named, _isOn, _isExclusive) = (valves, isOn, isExclusive);
        _affected = isExclusive ? ValveSet.First(count) : named;
        _on = isOn ? named : default;
        Result = [.. _affected.Valves.Select(valve => StateOf(valve, _on.Contains(valve)))];
    }

    public override IReadOnlyList<PartState> Result { get; }

    public override bool IsQuiet => true;

    public static ActionKind[] Kinds(int count) =>
        [
            new("On", (value, labels) => new ValveChange(Some(value, count, labels), count, isOn: true)),
            new("Off", (value, labels) => new ValveChange(Some(value, count, labels), count, isOn: false)),
            new("Only", (value, labels) =>
                new ValveChange([.. ValveSet.Parse(value, count, labels).Valves], count, isOn: true, isExclusive: true)
            ),
        ];

    public static PartState StateOf(int valve, bool isOn) =>
        PartState.Switched($"Valve {valve}", isOn ? "On" : "Off", isOn);

    /// <summary>The valves that are on afterwards.</summary>
    public ValveSet OpenAfter(ValveSet before) => before.Without(_affected).With(_on);

    public override string Describe(FluidDevice device)
    {
        var names = _named.Select(valve =>
            device.Labels.NameOf(valve) is { } label ? $"{valve} ({label})" : $"{valve}"
        );
        var which =
            _named.Length == 0 ? "no valve" : $"{(_named.Length == 1 ? "valve" : "valves")} {string.Join(", ", names)}";
        return $"Turn {which} {(_isOn ? "on" : "off")}{(_isExclusive ? ", and all others off" : "")}";
    }

    public override void Apply(FluidDevice device, ChangeSource source) =>
        ((ElveflowDevice)device).Valves.Write(_affected, _on, source.Cancel);

    private static int[] Some(string value, int count, Labels labels) =>
        ValveSet.Parse(value, count, labels) is { IsEmpty: false } valves
            ? [.. valves.Valves]
            : throw Require.Invalid("No valve is named. To close them all, use Off with all.");
}
