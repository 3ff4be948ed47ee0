using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Suspend, "Mvp", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(MvpStatus))]
public sealed class SuspendMvpCommand : MoveCmdlet<Mvp>
{
    private protected override bool IsStopping => true;

    private protected override PlannedChange Plan(Mvp device)
    {
        var wait = Wait(device);
        return new("Terminate the command string", () => device.Invoke("T", wait: wait, cancel: Cancel))
        {
            Report = () => device.GetStatus(Cancel),
        };
    }
}
