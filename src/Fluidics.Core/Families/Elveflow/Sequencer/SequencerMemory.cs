namespace Fluidics.Elveflow;

/// <summary>What must be remembered of one Control Center's sequencer, even when the port is opened again.</summary>
internal sealed class SequencerMemory
{
    /// <summary>The channels whose upload began, and neither ended nor was cleared away.</summary>
    public bool[] IsPartial { get; } = new bool[SequencerLimits.Channels];
}
