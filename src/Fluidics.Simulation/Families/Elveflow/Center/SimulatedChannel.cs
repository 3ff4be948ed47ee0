using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>The true state of one channel of a simulated sequencer, at one moment.</summary>
public sealed class SimulatedChannel
{
    internal SimulatedChannel(int channel, ChannelRun run, long now) =>
        (
            Channel,
            Name,
            State,
            Step,
            StepCount,
            SavedStepCount,
            ErrorCount,
            Elapsed,
            RunAtStartup,
            StartCount,
            AppendCount
        ) = (
            channel,
            run.Name,
            run.State,
            run.Current,
            run.Steps.Count,
            run.Saved.Steps.Length,
            run.ErrorCount,
            TimeSpan.FromMilliseconds(run.Elapsed(now)),
            run.RunAtStartup,
            run.Starts,
            run.Appends
        );

    public int Channel { get; }

    public string Name { get; }

    public SequencerState State { get; }

    public int Step { get; }

    public int StepCount { get; }

    public int SavedStepCount { get; }

    public long ErrorCount { get; }

    public TimeSpan Elapsed { get; }

    public bool RunAtStartup { get; }

    /// <summary>How often it has been started from its first step.</summary>
    public long StartCount { get; }

    /// <summary>How many steps have ever been appended to it.</summary>
    public long AppendCount { get; }
}
