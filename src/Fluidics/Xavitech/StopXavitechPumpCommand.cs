using Fluidics.Xavitech;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "XavitechPump", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(XavitechPump))]
public sealed class StopXavitechPumpCommand : ChangeCmdlet<XavitechPump>
{
    private protected override bool IsStopping => true;

    private protected override PlannedChange Plan(XavitechPump device) => new(PumpChange.Stop);
}
