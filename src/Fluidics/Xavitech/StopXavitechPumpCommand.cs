using Fluidics.Xavitech;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "XavitechPump", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(XavitechPump))]
public sealed class StopXavitechPumpCommand : ChangeCmdlet<XavitechPump>
{
    private protected override Change Plan(XavitechPump device) => new("Stop pumping", () => device.StopPumping(Cancel));
}
