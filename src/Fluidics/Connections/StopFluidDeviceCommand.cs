using Fluidics.Timing;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "FluidDevice", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(FluidStatus))]
public sealed class StopFluidDeviceCommand : DeviceCmdlet<FluidDevice>
{
    private static readonly TimeSpan QuietWait = TimeSpan.FromMilliseconds(500);

    private readonly List<(FluidDevice Device, long Traced)> _approved = [];
    private readonly HashSet<FluidDevice> _seen = [];
    private readonly List<FluidException> _lookupErrors = [];
    private readonly WaitOptions _wait = new();
    private readonly StopBatch _batch;

    public StopFluidDeviceCommand() => _batch = new StopBatch(_wait);

    [Parameter]
    public SwitchParameter All { get; set; }

    [Parameter]
    public SwitchParameter NoWait { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool IsStopping => true;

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
            return;
        }

        var found = new List<FluidDevice>();
        foreach (var item in (Device ?? new PSObject[1]).SelectMany(TypedText.Items))
        {
            try
            {
                found.AddRange(DeviceLookup.Find<FluidDevice>(DeviceLookup.Reference(item)));
            }
            catch (FluidException error)
            {
                _lookupErrors.Add(error);
            }
        }

        Process(found);
    }

    private protected override void Process(IReadOnlyList<FluidDevice> devices)
    {
        var approved = devices
            .Where(device =>
                _seen.Add(device)
                && ShouldProcess($"{device.Name} ({device.Port})", "Stop, and bring to its safe state")
            )
            .ToList();
        _approved.AddRange(approved.Select(device => (device, device.Link.Trace.Total)));
        _batch.Add(approved);
    }

    // Ctrl+C ends the wait, never the stop. Errors come last, so that a script that ends on one has waited for all.
    private protected override void End()
    {
        var began = Clock.System.Now;
        void Tick()
        {
            if (Clock.System.Now - began > QuietWait)
            {
                var waiting = _approved.Select(entry => entry.Device).Where(device => !_batch.IsOver(device));
                ShowProgress("Stopping", $"Waiting for {string.Join(", ", waiting)}");
            }
        }

        _approved.ForEach(entry => _batch.Wait(entry.Device, Cancel, Tick));
        CompleteProgress();
        if (All && OtherRuns.All is [_, ..] runs)
        {
            WriteWarning(
                $"-All reaches only the devices of this process, and not {string.Join(" or ", runs)}. "
                    + "End those with Stop-FluidRun."
            );
        }

        _lookupErrors.ForEach(error => WriteError(error));
        foreach (var (device, traced) in _approved)
        {
            WriteFrames(device, traced);
            if (Try(() => _batch.ThrowIfFailed(device), device) && PassThru)
            {
                Try(() => WriteObject(device.GetSummary(Cancel)), device);
            }
        }
    }
}
