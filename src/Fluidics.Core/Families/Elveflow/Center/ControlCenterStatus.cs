namespace Fluidics.Elveflow;

/// <summary>A Control Center as a whole.</summary>
public sealed class ControlCenterStatus
{
    private readonly ControlCenterPressure[] _pressures;

    internal ControlCenterStatus(
        string device,
        ValveSet open,
        (SequencerState State, int ErrorCount)[] channels,
        IEnumerable<ControlCenterModule> modules,
        ControlCenterPressure[] pressures
    )
    {
        ValueList<int> In(SequencerState state) =>
            new(SequencerLimits.AllChannels.Where(channel => channels[channel].State == state));
        (Device, OpenValves, _pressures) = (device, new(open.Valves), pressures);
        (RunningChannels, PausedChannels, ErrorCount) = (
            In(SequencerState.Run),
            In(SequencerState.Pause),
            channels.Sum(channel => (long)channel.ErrorCount)
        );
        Modules = new(modules.Select(module => module.SerialNumber));
    }

    public string Device { get; }

    /// <summary>Those of its own four valves that are on.</summary>
    public ValueList<int> OpenValves { get; }

    public ValueList<int> RunningChannels { get; }

    public ValueList<int> PausedChannels { get; }

    /// <summary>The errors of all five channels.</summary>
    public long ErrorCount { get; }

    /// <summary>The serial numbers of the modules.</summary>
    public ValueList<string> Modules { get; }

    public ValueList<ControlCenterPressure> Pressures => new(_pressures);

    public override string ToString() =>
        string.Join(
            "; ",
            new[]
            {
                OpenValves.Count == 0 ? "All valves off" : $"On: {OpenValves}",
                RunningChannels.Count == 0 ? null : $"running: {RunningChannels}",
                PausedChannels.Count == 0 ? null : $"paused: {PausedChannels}",
                ErrorCount == 0 ? null : $"sequencer errors: {ErrorCount}",
                $"modules: {Modules.Count}",
                _pressures.Any(pressure => pressure.Millibar != 0)
                    ? string.Join(", ", _pressures.Where(pressure => pressure.Millibar != 0))
                    : null,
            }.OfType<string>()
        );
}
