using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Suspend, "FluidRun", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(FluidRun))]
public sealed class SuspendFluidRunCommand : RunCmdlet
{
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override bool IsStopping => true;

    private protected override string Request => "Stop its feeds and pumps, and hold";

    private protected override Action Ask(FluidRun run)
    {
        var request = RunRequests.AskToSuspend(run);
        return () =>
        {
            static bool IsThere(FluidRun now) => now.State == FluidRunState.Suspended || !now.IsSuspending;
            var held = RunRequests.Await(run, request, IsThere, Patience, () => ShowWait(run), Cancel)
                ?? throw new FluidException(
                    FluidError.RunNotFound,
                    $"Before it could be suspended, {run} came to its end. Check its devices with Get-FluidStatus."
                );
            if (!held.IsSuspending)
            {
                throw new FluidException(
                    FluidError.OperationStopped,
                    $"Somebody has resumed {run} meanwhile, so it is going on. Suspend it again if it must hold."
                );
            }

            if (PassThru)
            {
                WriteObject(held);
            }
        };
    }
}
