using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Resume, "Mvp", SupportsShouldProcess = true)]
[OutputType(typeof(MvpStatus))]
public sealed class ResumeMvpCommand : MoveCmdlet<Mvp>
{
    [Parameter]
    public SwitchParameter FromStart { get; set; }

    private protected override PlannedChange Plan(Mvp device)
    {
        var wait = Wait(device);
        return new($"Run the command buffer from its {(FromStart ? "start" : "next command")}", () =>
            device.Invoke(FromStart ? "X" : "R", wait: wait, cancel: Cancel)
        )
        {
            Report = () => device.GetStatus(Cancel),
        };
    }
}
