using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Resume, "ValveHub", SupportsShouldProcess = true)]
[OutputType(typeof(ValveHubStatus))]
public sealed class ResumeValveHubCommand : ChangeCmdlet<ValveHub>
{
    private protected override PlannedChange Plan(ValveHub device) =>
        new("Let valves open again", () => device.Resume(Cancel)) { Report = () => device.GetStatus(Cancel) };
}
