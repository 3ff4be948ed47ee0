namespace Fluidics.Elveflow;

/// <summary>What the connections to one Control Center know of its sequencer and the device cannot tell. Written under the unit's turn.</summary>
internal sealed class SequencerMemory
{
    /// <summary>The steps that each channel was last given, while nothing is known to have changed them.</summary>
    public IReadOnlyList<SequencerStep>?[] Uploaded { get; } = new IReadOnlyList<SequencerStep>?[SequencerLimits.Channels];

    /// <summary>The channels whose upload began, and neither ended nor was cleared away.</summary>
    public bool[] IsPartial { get; } = new bool[SequencerLimits.Channels];

    /// <summary>The order of S_A_C's first two fields, once the device has taken one.</summary>
    public bool? IsCommandFirst { get; set; }

    public void ForgetUploads() => Array.Clear(Uploaded, 0, Uploaded.Length);
}
