namespace Fluidics.Runs;

/// <summary>
/// Asks connected devices about what only they can judge, such as a position that their valve does not have. Each
/// action is asked about once.
/// </summary>
internal sealed class LiveCheck(CancellationToken cancel)
{
    // Past this many, a device is asked only about parts that no earlier row named: a ramp of pressures tells nothing
    // new.
    private const int MaxActions = 100;

    private readonly Dictionary<Change, FluidException?> _refusals = [];
    private readonly Dictionary<FluidDevice, Asked> _devices = [];

    public ProtocolProblem? Ask(ProtocolRow row, RunTarget target, Change action)
    {
        if (target is not { Device: { } device, IsReadOnly: false })
        {
            return null;
        }

        if (!_refusals.TryGetValue(action, out var error))
        {
            error = Refusal(action, device);
            _refusals[action] = error is { IsLineFault: true } ? null : error;
        }

        return error is null ? null
            : error.IsLineFault
                ? new ProtocolProblem(
                    row.Row,
                    "Device",
                    device.Name,
                    $"{device.Name} could not be asked about its rows. {error.Reason}",
                    ProtocolSeverity.Warning
                )
            : new ProtocolProblem(
                row.Row,
                error.Error == FluidError.InvalidArgument ? "Value" : "Device",
                device.Name,
                error.Reason
            );
    }

    private FluidException? Refusal(Change action, FluidDevice device)
    {
        var asked = _devices.TryGetValue(device, out var before) ? before : _devices[device] = new Asked();
        var known = asked.Parts.Count;
        asked.Parts.UnionWith(action.Result.Select(part => part.Part));
        try
        {
            if (!asked.IsSilent && (++asked.Count <= MaxActions || asked.Parts.Count > known))
            {
                action.Check(device, cancel);
            }

            return null;
        }
        catch (FluidException error)
        {
            asked.IsSilent = error.IsLineFault;
            return error;
        }
    }

    private sealed class Asked
    {
        public HashSet<string> Parts { get; } = [];

        public int Count { get; set; }

        public bool IsSilent { get; set; }
    }
}
