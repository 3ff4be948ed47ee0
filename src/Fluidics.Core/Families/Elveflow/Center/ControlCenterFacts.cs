using System.Collections.Concurrent;

namespace Fluidics.Elveflow;

/// <summary>What has been learned about one Control Center since it last started.</summary>
internal sealed class ControlCenterFacts
{
    /// <summary>The steps that each channel was last given, while nothing is known to have changed them.</summary>
    public IReadOnlyList<SequencerStep>?[] Uploaded { get; } =
        new IReadOnlyList<SequencerStep>?[SequencerLimits.Channels];

    /// <summary>The order of S_A_C's first two fields, once the device has taken one.</summary>
    public bool? IsCommandFirst { get; set; }

    /// <summary>The modules as last read.</summary>
    public IReadOnlyList<ControlCenterModule> Modules { get; set; } = [];

    /// <summary>By pressure controller: whether <c>PRESS</c> takes an index.</summary>
    public ConcurrentDictionary<string, bool> TakesIndex { get; } = new();

    /// <summary>The pressure controllers that have answered a write with the measured pressure.</summary>
    public ConcurrentDictionary<string, bool> EchoesReading { get; } = new();

    public void ForgetUploads() => Array.Clear(Uploaded, 0, Uploaded.Length);
}
