using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "FluidRun", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
public sealed class StopFluidRunCommand : FluidCmdlet
{
    private readonly List<FluidRun> _asked = [];
    private readonly HashSet<string> _seen = [];
    private readonly List<FluidException> _errors = [];
    private TimeSpan? _timeout;

    [Parameter(Position = 0, ValueFromPipeline = true)]
    [Alias("Id")]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(RunCompleter))]
    public PSObject[]? Run { get; set; }

    [Parameter]
    public SwitchParameter All { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    private protected override bool IsStopping => true;

    private protected override void Begin()
    {
        _timeout = Timeout?.ToTimeSpan(nameof(Timeout));
        if (All && (IsBound(nameof(Run)) || MyInvocation.ExpectingInput))
        {
            throw Require.Invalid("Give either runs or -All, not both.");
        }
    }

    // No error is written before End: under -ErrorAction Stop it would leave the other runs going.
    private protected override void Process()
    {
        var runs =
            IsBound(nameof(Run)) ? RunLookup.Find(Run, _errors.Add)
            : All ? RunFolder.List()
            : [RunLookup.Only()];
        foreach (
            var run in runs.Where(run =>
                _seen.Add(run.Id) && ShouldProcess(run.ToString(), "Stop, and bring its devices to their safe states")
            )
        )
        {
            Collect(() =>
            {
                RunStopper.Ask(run);
                _asked.Add(run);
            });
        }
    }

    // Ctrl+C ends the wait, never the stop.
    private protected override void End()
    {
        foreach (var run in _asked)
        {
            Collect(() =>
                RunStopper.Await(run, _timeout, () => ShowProgress("Stopping", $"Waiting for {run}"), Cancel)
            );
        }

        CompleteProgress();
        _errors.ForEach(error => WriteError(error));
    }

    private void Collect(Action work)
    {
        try
        {
            work();
        }
        catch (FluidException error)
        {
            _errors.Add(error);
        }
    }
}
