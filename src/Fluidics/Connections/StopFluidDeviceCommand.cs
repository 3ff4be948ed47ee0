namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "FluidDevice", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(FluidStatus))]
public sealed class StopFluidDeviceCommand : DeviceCmdlet<FluidDevice>
{
    private readonly List<(FluidDevice Device, long Traced)> _approved = [];
    private readonly HashSet<FluidDevice> _seen = [];
    private readonly List<FluidException> _lookupErrors = [];
    private readonly WaitOptions _wait = new();
    private readonly StopQueue _queue;

    // Ctrl+C ends the wait, never the stop.
    public StopFluidDeviceCommand() => _queue = new StopQueue(device => device.Stop(_wait));

    [Parameter]
    public SwitchParameter All { get; set; }

    [Parameter]
    public SwitchParameter NoWait { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Begin()
    {
        (_wait.NoWait, _wait.Timeout) = (NoWait, Timeout?.ToTimeSpan(nameof(Timeout)));
        if (All && (IsBound(nameof(Device)) || MyInvocation.ExpectingInput))
        {
            throw Require.Invalid("Give either devices or -All, not both.");
        }
    }

    // No error is written before End: under -ErrorAction Stop it would leave the other devices running.
    private protected override void Process()
    {
        if (!IsBound(nameof(Device)))
        {
            Process(All ? DeviceRegistry.All : [DeviceLookup.Only<FluidDevice>()]);
        }
        else
        {
            foreach (var item in (Device ?? new PSObject[1]).SelectMany(TypedText.Items))
            {
                try
                {
                    Process(DeviceLookup.Find<FluidDevice>(DeviceLookup.Reference(item)));
                }
                catch (FluidException error)
                {
                    _lookupErrors.Add(error);
                }
            }
        }

        // The next piped device may be hours away.
        _queue.StartModules();
    }

    private protected override void Process(IReadOnlyList<FluidDevice> devices)
    {
        foreach (var device in devices.Where(device => _seen.Add(device) && ShouldProcess($"{device.Name} ({device.Port})", "Stop, and bring to its safe state")))
        {
            _approved.Add((device, device.Link.Trace.Total));
            _queue.Add(device);
        }
    }

    private protected override void End()
    {
        while (!Task.WaitAll([.. _queue.Stops.Values.Select(stop => stop.ContinueWith(_ => { }, TaskContinuationOptions.ExecuteSynchronously))], 500, Cancel))
        {
            ShowProgress("Stopping", $"Waiting for {string.Join(", ", _queue.Stops.Where(stop => !stop.Value.IsCompleted).Select(stop => stop.Key))}");
        }

        CompleteProgress();
        _lookupErrors.ForEach(error => WriteError(error));
        foreach (var (device, traced) in _approved)
        {
            WriteFrames(device, traced);
            if (Try(() => Overlap.Await(_queue.Stops[device], Cancel), device) && PassThru)
            {
                Try(() => WriteObject(device.GetSummary(Cancel)), device);
            }
        }
    }

    private protected override void Finish() => _queue.StartModules();
}
