namespace Fluidics.Runs;

/// <summary>The status of one device at one time. Every family, and a failed query, give the same columns.</summary>
public sealed class FluidSample
{
    internal FluidSample(
        FluidDevice device,
        DateTime time,
        TimeSpan elapsed,
        FluidStatus? status,
        FluidException? error
    ) =>
        (Time, Elapsed, Device, Type, IsHealthy, Summary, Error, Detail) = (
            time,
            elapsed,
            device.Name,
            device.Type,
            status is { IsHealthy: true },
            status?.Summary ?? error!.Reason,
            error?.Error,
            status?.Detail
        );

    /// <summary>The local date and time of the answer.</summary>
    public DateTime Time { get; }

    /// <summary>The same time in ISO 8601, which a CSV file keeps whole in every culture.</summary>
    public string Timestamp => Time.ToString("o", System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>The time since the watch began.</summary>
    public TimeSpan Elapsed { get; }

    public string Device { get; }

    public DeviceType Type { get; }

    public bool IsHealthy { get; }

    /// <summary>The status in one line, or why there is none.</summary>
    public string Summary { get; }

    /// <summary>Null when the device answered.</summary>
    public FluidError? Error { get; }

    /// <summary>The family's own status.</summary>
    public object? Detail { get; }
}
