namespace Fluidics.Elveflow;

/// <summary>What SEQST answers.</summary>
internal sealed record SequencerProgress(int Step, int StepCount, int ErrorCount, TimeSpan Elapsed);

/// <summary>One of the five sequencer channels.</summary>
public sealed class SequencerStatus
{
    private readonly SequencerProgress _progress;

    internal SequencerStatus(
        string device,
        int channel,
        SequencerState state,
        SequencerProgress progress,
        string name,
        bool runAtStartup
    ) =>
        (Device, Channel, State, _progress, Name, RunAtStartup) = (
            device,
            channel,
            state,
            progress,
            name,
            runAtStartup
        );

    public string Device { get; }

    public int Channel { get; }

    public string Name { get; }

    public SequencerState State { get; }

    /// <summary>The current step, counted from 0.</summary>
    public int Step => _progress.Step;

    public int StepCount => _progress.StepCount;

    public int ErrorCount => _progress.ErrorCount;

    /// <summary>The device's timer, from the start of the run.</summary>
    public TimeSpan Elapsed => _progress.Elapsed;

    public bool RunAtStartup { get; }

    /// <summary>Whether the wait that gave this status saw the channel at work.</summary>
    internal bool WasSeenAtWork { get; set; }

    public override string ToString() => $"Channel {Channel} {State}";
}
