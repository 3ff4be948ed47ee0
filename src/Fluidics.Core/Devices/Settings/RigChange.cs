using Fluidics.Files;

namespace Fluidics;

/// <summary>A setting that is not as a rig wants it, with both values as a file would write them.</summary>
internal sealed record RigDrift(string Setting, string Expected, string Actual);

/// <summary>Differences, and the one change that mends them.</summary>
internal sealed record RigChange(IReadOnlyList<RigDrift> Drift, Change Change)
{
    /// <summary>Gives what the file must remember, once the change has been made.</summary>
    public Func<RigReceipt?>? Receipt { get; init; }
}

/// <summary>What the rig file must remember of a change, because the device cannot tell it later.</summary>
/// <param name="Keys">The way to it from the device's entry.</param>
internal sealed record RigReceipt(IReadOnlyList<string> Keys, DataValue Value);
