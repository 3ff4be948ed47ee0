using System.Collections.Concurrent;

namespace Fluidics.Commands;

/// <summary>A cmdlet that may change devices, one after another in the order given, and always writes the result.</summary>
public abstract class ActionCmdlet<TDevice> : DeviceCmdlet<TDevice>
    where TDevice : FluidDevice
{
    private readonly Dictionary<TDevice, string> _lastChange = [];
    private readonly ConcurrentDictionary<Unit, bool> _stopped = new();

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
        if (change.IsQuery)
        {
            change.Run();
        }
        else if (IsRepeat(device, change) || !Make(device, change, epoch))
        {
            return;
        }

        if (Reports && (change.Report is { } report ? device.Outlast(report, Cancel) : device) is { } output)
        {
            CompleteProgress();
            WriteObject(output, enumerateCollection: true);
        }
    }

    private bool IsRepeat(TDevice device, Change change)
    {
        var isRepeat = _lastChange.TryGetValue(device, out var last) && last == change.Description;
        _lastChange[device] = change.Description;
        return isRepeat;
    }

    private bool Make(TDevice device, Change change, CancellationToken epoch)
    {
        // Devices that are still in the pipeline wait their turn too. A stop by the commands around this one is the script's own, and does not count.
        var (own, isPiped) = (device.Link.Unit, MyInvocation.ExpectingInput);
        void NoteStop(Unit unit)
        {
            if (isPiped && unit != own)
            {
                _stopped[unit] = true;
            }
        }

        Unit.Cancelling += NoteStop;
        try
        {
            if (!Approve(device, change.Description, change.Danger))
            {
                return false;
            }

            if (change.Warning is { } warning)
            {
                WriteWarning($"{device.Name}: {warning}");
            }

            PendingQueries.Await(device, Cancel);
            if (epoch.IsCancellationRequested || _stopped.ContainsKey(own))
            {
                throw new OperationCanceledException();
            }

            change.Run();
            return true;
        }
        catch (OperationCanceledException)
        {
            _stopped[own] = true;
            throw;
        }
        finally
        {
            Unit.Cancelling -= NoteStop;
        }
    }
}
