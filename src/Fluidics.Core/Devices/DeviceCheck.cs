namespace Fluidics;

public enum CheckResult
{
    Pass,

    /// <summary>
    /// A fact that is neither good nor bad, such as which reading of the manual this firmware follows.
    /// </summary>
    Info,
    Warning,
    Fail,
}

/// <summary>One finding about a device or its line, made by reading only.</summary>
public sealed class DeviceCheck
{
    internal DeviceCheck(FluidDevice device, string check, CheckResult result, string detail) =>
        (Device, Check, Result, Detail) = (device.Name, check, result, detail);

    public string Device { get; }

    public string Check { get; }

    public CheckResult Result { get; }

    public string Detail { get; }
}

/// <summary>A check that is yet to run. One that throws is reported as failed, and the rest go on.</summary>
internal sealed record Inspection(string Name, Func<CancellationToken, (CheckResult Result, string Detail)> Run);
