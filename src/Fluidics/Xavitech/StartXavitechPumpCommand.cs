using Fluidics.Xavitech;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Start, "XavitechPump", SupportsShouldProcess = true)]
[OutputType(typeof(XavitechPump))]
public sealed class StartXavitechPumpCommand : ChangeCmdlet<XavitechPump>
{
    private protected override PlannedChange Plan(XavitechPump device) => new(PumpChange.Start);
}
