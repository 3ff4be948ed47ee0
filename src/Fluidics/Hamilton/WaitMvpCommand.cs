using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Wait, "Mvp")]
[OutputType(typeof(MvpStatus))]
public sealed class WaitMvpCommand : DeviceCmdlet<Mvp>
{
    private readonly List<Mvp> _devices = [];

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    // The waiting comes last, so that moves started with -NoWait further up the pipeline run together.
    private protected override void Process(IReadOnlyList<Mvp> devices) =>
        _devices.AddRange(devices.Except(_devices).ToArray());

    private protected override void End()
    {
        var waited = 0;
        try
        {
            for (; waited < _devices.Count; waited++)
            {
                var device = _devices[waited];
                Try(() => Wait(device), device);
            }
        }
        finally
        {
            // Ctrl+C also ends the strings of the units whose turn had not come.
            foreach (var device in Cancel.IsCancellationRequested ? _devices.Skip(waited + 1) : [])
            {
                device.Jobs.TerminateInBackground();
            }
        }
    }

    private void Wait(Mvp device)
    {
        var wait = WaitFor(device, Timeout);
        RunAside(() => device.Wait(wait, Cancel));
        if (PassThru)
        {
            var status = device.RetryAfterStop(() => device.GetStatus(Cancel), Cancel);
            CompleteProgress();
            WriteObject(status);
        }
    }
}
