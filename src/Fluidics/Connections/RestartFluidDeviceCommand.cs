namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Restart, "FluidDevice", SupportsShouldProcess = true)]
[OutputType(typeof(FluidDevice))]
public sealed class RestartFluidDeviceCommand : MoveCmdlet<FluidDevice>
{
    private protected override PlannedChange Plan(FluidDevice device)
    {
        device.CheckRestart();
        var wait = Wait(device);
        return new("Restart", () => device.Restart(wait, Cancel), warning: device.RestartNotice);
    }
}
