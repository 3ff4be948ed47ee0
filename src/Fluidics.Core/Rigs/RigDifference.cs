namespace Fluidics.Rigs;

/// <summary>
/// One way in which a device differs from its rig file. The values are written as the file writes them.
/// </summary>
public sealed class RigDifference
{
    internal RigDifference(string device, RigDrift drift) =>
        (Device, Setting, Expected, Actual) = (device, drift.Setting, drift.Expected, drift.Actual);

    public string Device { get; }

    public string Setting { get; }

    public string Expected { get; }

    public string Actual { get; }

    public override string ToString() => $"{Device}: {Setting} is {Actual}, not {Expected}";
}
