namespace Fluidics.Elveflow;

public enum ValveState
{
    Off,
    On,
}

/// <summary>One valve, as the device reported it.</summary>
public sealed class ValveHubState
{
    internal ValveHubState(FluidDevice device, int valve, bool isOn) =>
        (Device, Valve, Label, State) = (
            device.Name,
            valve,
            device.Labels.NameOf(valve),
            isOn ? ValveState.On : ValveState.Off
        );

    public string Device { get; }

    public int Valve { get; }

    /// <summary>The valve's name in the rig file.</summary>
    public string? Label { get; }

    public ValveState State { get; }

    public override string ToString() => $"{Device} valve {Valve} {State}";
}
