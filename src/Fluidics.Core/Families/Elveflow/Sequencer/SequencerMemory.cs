namespace Fluidics.Elveflow;

/// <summary>What must be remembered of one Control Center's sequencer, even when the port is opened again.</summary>
internal sealed class SequencerMemory
{
    /// <summary>The channels whose upload began, and neither ended nor was cleared away.</summary>
    public bool[] IsPartial { get; } = new bool[SequencerLimits.Channels];

    /// <summary>
    /// Whether each channel was set to run at start-up before it was changed from here, and so probably is in what is
    /// saved. Null while it has not been changed since it was last saved or restored.
    /// </summary>
    public bool?[] WasSetForStartup { get; } = new bool?[SequencerLimits.Channels];

    /// <summary>The channel that was last put in focus from here; null where that is not known.</summary>
    public int? Focus { get; set; }

    /// <summary>Whether the focus belongs on channel 0, and is kept off it only so that a restart shows.</summary>
    public bool IsFocusParked { get; set; }

    /// <summary>How many restarts the focus has shown.</summary>
    public int Restarts { get; set; }

    /// <summary>That count when each channel was started from here, until it is stopped or waited for.</summary>
    public int?[] RestartsAtStart { get; } = new int?[SequencerLimits.Channels];
}
