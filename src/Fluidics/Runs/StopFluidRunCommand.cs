using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "FluidRun", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
public sealed class StopFluidRunCommand : RunCmdlet
{
    private protected override bool IsStopping => true;

    private protected override string Request => "Stop, and bring its devices to their safe states";

    private protected override Action Ask(FluidRun run)
    {
        RunStopper.Ask(run);
        return () => RunStopper.Await(run, Patience, () => ShowWait(run), Cancel);
    }
}
