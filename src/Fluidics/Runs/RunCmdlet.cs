using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>A cmdlet that asks something of runs, in whichever process of this user they are.</summary>
public abstract class RunCmdlet : FluidCmdlet
{
    private readonly List<Action> _asked = [];
    private readonly HashSet<string> _seen = [];
    private readonly List<FluidException> _errors = [];

    private protected RunCmdlet() { }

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

    /// <summary>Null to wait for as long as the run is at it.</summary>
    private protected TimeSpan? Patience { get; private set; }

    /// <summary>What -WhatIf shows.</summary>
    private protected abstract string Request { get; }

    /// <summary>Asks one run, and does not wait.</summary>
    /// <returns>The wait for its answer.</returns>
    private protected abstract Action Ask(FluidRun run);

    private protected sealed override void Begin()
    {
        Patience = Timeout?.ToTimeSpan(nameof(Timeout));
        if (All && (IsBound(nameof(Run)) || MyInvocation.ExpectingInput))
        {
            throw Require.Invalid("Give either runs or -All, not both.");
        }
    }

    // No error is written before End: under -ErrorAction Stop it would leave the other runs going.
    private protected sealed override void Process()
    {
        var runs =
            IsBound(nameof(Run)) ? RunLookup.Find(Run, _errors.Add)
            : All ? RunFolder.List()
            : [RunLookup.Only()];
        foreach (var run in runs.Where(run => _seen.Add(run.Id) && ShouldProcess(run.ToString(), Request)))
        {
            Collect(() => _asked.Add(Ask(run)));
        }
    }

    // Ctrl+C ends the wait, never what was asked.
    private protected sealed override void End()
    {
        _asked.ForEach(Collect);
        CompleteProgress();
        _errors.ForEach(error => WriteError(error));
    }

    private protected void ShowWait(FluidRun run) => ShowProgress(MyInvocation.MyCommand.Name, $"Waiting for {run}");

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
