namespace Fluidics;

/// <summary>The state of any device in one line, with its family's own status beside it.</summary>
public sealed class FluidStatus
{
    internal FluidStatus(FluidDevice device, bool isHealthy, string summary, object? detail)
    {
        var doubt = device.Link.Shared.Stops.Doubt;
        (Device, Type, Detail) = (device.Name, device.Type, detail);
        (IsHealthy, Summary) = doubt is null ? (isHealthy, summary) : (false, $"{summary}. {doubt}");
    }

    public string Device { get; }

    public DeviceType Type { get; }

    public bool IsHealthy { get; }

    public string Summary { get; }

    public object? Detail { get; }
}
