using Fluidics.Files;

namespace Fluidics.Runs;

internal sealed class RunOptions
{
    /// <summary>How many passes are made.</summary>
    public int Repeat { get; init; } = 1;

    /// <summary>The time from the start of one pass to the start of the next.</summary>
    public TimeSpan? RepeatInterval { get; init; }

    /// <summary>The row at which the first pass begins.</summary>
    public int? StartRow { get; init; }

    /// <summary>The step at which the run begins, counted through all its passes.</summary>
    public long? StartStep { get; init; }

    /// <summary>Where an earlier run ended, if this one goes on from there.</summary>
    public ResumePoint? Resume { get; init; }

    /// <summary>Lets simulators keep the pace that they were started with, as a single cmdlet does.</summary>
    public bool KeepsDevicePace { get; init; }

    public string? JournalPath { get; init; }

    /// <summary>Waits out every time even when all devices are in-memory simulators.</summary>
    public bool RealTime { get; init; }

    /// <summary>
    /// How late a row may start, and how much longer than planned something may flow. Null for no limit.
    /// </summary>
    public TimeSpan? MaxLateness { get; init; }

    /// <summary>Opens the file at <see cref="JournalPath"/>.</summary>
    public Func<string, ILogFile> OpenJournal { get; init; } = JournalFile.OpenWrite;
}
