namespace Fluidics;

/// <summary>One way in which a device differs from its rig file. The values are written as the file writes them.</summary>
public sealed class RigDifference
{
    internal RigDifference(string device, string setting, string expected, string actual) =>
        (Device, Setting, Expected, Actual) = (device, setting, expected, actual);

    public string Device { get; }

    public string Setting { get; }

    public string Expected { get; }

    public string Actual { get; }

    public override string ToString() => $"{Device}: {Setting} is {Actual}, not {Expected}";
}
