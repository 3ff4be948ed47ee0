using System.Collections.Concurrent;

namespace Fluidics.Commands;

/// <summary>
/// A cmdlet that may change devices, one after another in the order given, and always writes the result.
/// </summary>
public abstract class ActionCmdlet<TDevice> : DeviceCmdlet<TDevice>
    where TDevice : FluidDevice
{
    private readonly Dictionary<TDevice, string> _lastChange = [];
    private readonly ConcurrentDictionary<SharedDeviceState, bool> _stopped = new();

    private protected ActionCmdlet() { }

    private protected virtual bool Reports => true;

    /// <summary>Checks the parameters against one device. It sends nothing that changes the device.</summary>
    private protected abstract PlannedChange Plan(TDevice device);

    private protected sealed override void Process(IReadOnlyList<TDevice> devices)
    {
        // A device that is stopped while it waits its turn here is not changed behind the stop.
        var stopTokens = devices.Select(device => device.Link.Shared.StopToken).ToArray();
        for (var index = 0; index < devices.Count; index++)
        {
            var device = devices[index];
            var step = BeginStep(device);
            try
            {
                var plan = Plan(device);
                if (Make(device, plan, stopTokens[index]) && Reports)
                {
                    Report(device, plan);
                }
            }
            catch (Exception error) when (IsOurs(error))
            {
                step.Failure = error;
            }

            EndStep(step);
        }
    }

    private bool Make(TDevice device, PlannedChange plan, CancellationToken stopToken)
    {
        var own = device.Link.Shared;
        var source = new CmdletSource(this, () => stopToken.IsCancellationRequested || _stopped.ContainsKey(own))
        {
            Wait = plan.Wait,
        };
        if (plan.IsQuery)
        {
            plan.Change.Apply(device, source);
            return true;
        }

        if (IsRepeat(device, plan.Change.Describe(device)))
        {
            return false;
        }

        // Devices that are still in the pipeline wait their turn too. A stop by the commands around this one is the
        // script's own, and does not count.
        var isPiped = MyInvocation.ExpectingInput;
        void NoteStop(SharedDeviceState unit)
        {
            if (isPiped && unit != own)
            {
                _stopped[unit] = true;
            }
        }

        SharedDeviceState.Cancelling += NoteStop;
        try
        {
            return ChangeRunner.Run(plan.Change, device, source);
        }
        catch (OperationCanceledException)
        {
            _stopped[own] = true;
            throw;
        }
        finally
        {
            SharedDeviceState.Cancelling -= NoteStop;
        }
    }

    private bool IsRepeat(TDevice device, string description)
    {
        var isRepeat = _lastChange.TryGetValue(device, out var last) && last == description;
        _lastChange[device] = description;
        return isRepeat;
    }

    private void Report(TDevice device, PlannedChange plan)
    {
        if ((plan.Report is { } report ? device.RetryAfterStop(report, Cancel) : device) is { } output)
        {
            CompleteProgress();
            WriteObject(output, enumerateCollection: true);
        }
    }
}
