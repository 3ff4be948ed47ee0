using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Suspend, "ValveHub", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(ValveHubStatus))]
public sealed class SuspendValveHubCommand : ChangeCmdlet<ValveHub>
{
    private protected override bool IsStopping => true;

    private protected override PlannedChange Plan(ValveHub device) =>
        new(
            new DriverCall("Force all valves off until resumed", _ => device.Suspend(Cancel))
            {
                Halts = device.Link.Family.Parts.Halted,
            }
        )
        {
            Report = () => device.GetStatus(Cancel),
        };
}
