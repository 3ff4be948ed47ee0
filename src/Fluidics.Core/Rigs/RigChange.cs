using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>A setting that is not as a rig wants it, with both values as a file would write them.</summary>
internal sealed record RigDrift(string Setting, string Expected, string Actual);

/// <summary>Differences that are mended together.</summary>
/// <param name="Description">What mending does, as in "Set BackwashTime to 2min".</param>
/// <param name="Apply">Returns once the device has confirmed it.</param>
internal sealed record RigChange(IReadOnlyList<RigDrift> Drift, string Description, Func<RigTerms, CancellationToken, RigReceipt?> Apply)
{
    /// <summary>Why the user is asked first.</summary>
    public string? Danger { get; init; }
}

/// <param name="Force">Whether a change may stop what the device is doing.</param>
/// <param name="Progress">Takes the part that is done, from 0 to 1.</param>
internal sealed record RigTerms(bool Force, Action<string> Warn, Action<double> Progress);

/// <summary>What the rig file must remember of a change, because the device cannot tell it later.</summary>
/// <param name="Keys">The way to it from the device's entry.</param>
internal sealed record RigReceipt(IReadOnlyList<string> Keys, DataValue Value);
