namespace Fluidics.Runs;

/// <summary>Asks connected devices about what only they can judge, such as a position that their valve does not have.</summary>
internal static class LiveCheck
{
    // Past this many, a device is asked only about parts that no earlier row named: a ramp of pressures tells nothing new.
    private const int MaxActions = 100;

    public static IEnumerable<ProtocolProblem> Problems(IEnumerable<RunStep> steps, CancellationToken cancel) =>
        steps.Where(step => step.Target is { Device: not null, IsReadOnly: false }).GroupBy(step => step.Target.Device!).SelectMany(device => Ask(device.Key, device, cancel));

    private static IEnumerable<ProtocolProblem> Ask(FluidDevice device, IEnumerable<RunStep> steps, CancellationToken cancel)
    {
        var (parts, count) = (new HashSet<string>(), 0);
        foreach (var alike in steps.GroupBy(step => step.Action))
        {
            var known = parts.Count;
            parts.UnionWith(alike.Key.Result.Select(part => part.Part));
            if ((++count > MaxActions && parts.Count == known) || Refusal(alike.Key, device, cancel) is not { } error)
            {
                continue;
            }

            if (error.IsLineFault)
            {
                yield return new ProtocolProblem(alike.First().Row.Row, "Device", device.Name, $"{device.Name} could not be asked about its rows. {error.Reason}", ProtocolSeverity.Warning);
                yield break;
            }

            foreach (var step in alike)
            {
                yield return new ProtocolProblem(step.Row.Row, error.Error == FluidError.InvalidArgument ? "Value" : "Device", device.Name, error.Reason);
            }
        }
    }

    private static FluidException? Refusal(DeviceAction action, FluidDevice device, CancellationToken cancel)
    {
        try
        {
            action.Check(device, cancel);
            return null;
        }
        catch (FluidException error)
        {
            return error;
        }
    }
}
