using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Resume, "FluidRun", SupportsShouldProcess = true)]
[OutputType(typeof(FluidRun))]
public sealed class ResumeFluidRunCommand : RunCmdlet
{
    [Parameter]
    public SwitchParameter Skip { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override string Request => Skip ? "End the wait in hand, and go on" : "Go on";

    private protected override Action Ask(FluidRun run)
    {
        if (RunRequests.AskToResume(run, Skip) is not { } request)
        {
            var state =
                run.IsInScript ? "in a script block, which has to end by itself"
                : Skip ? "in no wait"
                : "neither suspended nor at a prompt";
            var hint =
                !Skip && run is { State: FluidRunState.Waiting, IsInScript: false }
                    ? " To end its wait, add -Skip."
                    : "";
            return () => WriteWarning($"Nothing was changed, since {run} is {state}.{hint}");
        }

        return () =>
        {
            // The answer to a prompt must show, so that the next Resume-FluidRun is not taken for it again.
            bool IsThere(FluidRun now) =>
                now.State != FluidRunState.Suspended
                && (run.State == FluidRunState.Suspended || run.Prompt is null || now.Step != run.Step);
            if (
                RunRequests.Await(run, request, IsThere, Patience, () => ShowWait(run), Cancel) is { } going
                && PassThru
            )
            {
                WriteObject(going);
            }
        };
    }
}
