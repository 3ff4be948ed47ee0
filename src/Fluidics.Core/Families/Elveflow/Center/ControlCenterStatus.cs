namespace Fluidics.Elveflow;

/// <summary>A Control Center as a whole.</summary>
public sealed class ControlCenterStatus
{
    private readonly ModuleReadings _readings;

    internal ControlCenterStatus(
        string device,
        ValveSet open,
        (SequencerState State, int ErrorCount)[] channels,
        IEnumerable<ControlCenterModule> modules,
        ModuleReadings readings
    )
    {
        ValueList<int> In(SequencerState state) =>
            new(SequencerLimits.AllChannels.Where(channel => channels[channel].State == state));
        (Device, OpenValves, _readings) = (device, new(open.Valves), readings);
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

    public ValueList<ControlCenterPressure> Pressures => new(_readings.Pressures);

    /// <summary>
    /// A phrase for each Valve Hub with valves on, OB1 outlet under pressure, and module that cannot be read.
    /// </summary>
    public ValueList<string> ModuleNotes => new(_readings.Notes);

    internal bool IsHealthy => ErrorCount == 0 && !_readings.HasGaps;

    public override string ToString()
    {
        var noneOn = _readings.AreValvesOff ? "All valves off" : "Own valves off";
        var pressures = string.Join(", ", Pressures.Where(pressure => pressure.Millibar != 0));
        string?[] parts =
        [
            OpenValves.Count == 0 ? noneOn : $"On: {OpenValves}",
            .. ModuleNotes,
            RunningChannels.Count == 0 ? null : $"running: {RunningChannels}",
            PausedChannels.Count == 0 ? null : $"paused: {PausedChannels}",
            ErrorCount == 0 ? null : $"sequencer errors: {ErrorCount}",
            $"modules: {Modules.Count}",
            pressures.Length == 0 ? null : pressures,
        ];
        return string.Join("; ", parts.OfType<string>());
    }
}
