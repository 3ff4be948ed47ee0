namespace Fluidics.Commands;

/// <summary>A cmdlet that may change devices, one after another in the order given, and always writes the result.</summary>
public abstract class ActionCmdlet<TDevice> : DeviceCmdlet<TDevice>
    where TDevice : FluidDevice
{
    private readonly Dictionary<TDevice, string> _lastChange = [];

    private protected ActionCmdlet()
    {
    }

    private protected virtual bool Reports => true;

    /// <summary>Checks the parameters against one device. It sends nothing that changes the device.</summary>
    private protected abstract Change Plan(TDevice device);

    private protected sealed override void Process(IReadOnlyList<TDevice> devices)
    {
        // A device that is stopped while it waits its turn here is not changed behind the stop.
        foreach (var (device, epoch) in devices.Select(device => (device, device.Link.Unit.Epoch)).ToArray())
        {
            Try(() => Apply(device, epoch), device);
        }
    }

    private void Apply(TDevice device, CancellationToken epoch)
    {
        var change = Plan(device);
        if (!change.IsQuery)
        {
            var isRepeat = _lastChange.TryGetValue(device, out var last) && last == change.Description;
            _lastChange[device] = change.Description;
            if (isRepeat || !Approve(device, change.Description, change.Danger))
            {
                return;
            }

            if (change.Warning is { } warning)
            {
                WriteWarning($"{device.Name}: {warning}");
            }

            PendingQueries.Await(device, Cancel);
            epoch.ThrowIfCancellationRequested();
        }

        change.Run();
        if (Reports && (change.Report is { } report ? device.Outlast(report, Cancel) : device) is { } output)
        {
            CompleteProgress();
            WriteObject(output, enumerateCollection: true);
        }
    }
}
