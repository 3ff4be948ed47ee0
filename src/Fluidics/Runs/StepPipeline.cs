using System.Runtime.ExceptionServices;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>
/// Runs the script block of a step in a nested pipeline. That one can be stopped when the run ends early, as Ctrl+C
/// would stop it, while the script around the run goes on.
/// </summary>
/// <param name="interrupt">Ends the run for Ctrl+C.</param>
internal sealed class StepPipeline(ProtocolRun run, ScriptBlock block, Action interrupt)
{
    private readonly Thread _thread = Thread.CurrentThread;
    private IReadOnlyList<PSObject?> _output = [];
    private ExceptionDispatchInfo? _failure;
    private volatile bool _isAborted;
    private volatile bool _hasStoppedRun;

    /// <summary>Returns all that the block wrote, or nothing if the end of the run has broken it off.</summary>
    public IReadOnlyList<PSObject?> Invoke()
    {
        using var nested = PowerShell.Create(RunspaceMode.CurrentRunspace);
        nested
            .AddCommand(new CmdletInfo("Invoke-FluidProtocol", typeof(Carrier)))
            .AddParameter(nameof(Carrier.Work), () => Execute(nested))
            .AddParameter(nameof(Carrier.Stopped), new Action(Stopped));
        try
        {
            nested.Invoke();
            _failure?.Throw();
        }
        catch (PipelineStoppedException) when (_isAborted) { }

        return _output;
    }

    private void Execute(PowerShell nested)
    {
        SharedDeviceState.Cancelling += NoteStop;
        try
        {
            using var gate = new ChangeGate(run.Ending.Begun);
            using var abort = run.Ending.Begun.Register(() => Abort(nested));
            _output = BuildBlock.Run(block, BuildBlock.Step);
        }
        catch (Exception error)
        {
            // It is thrown again outside, so that an exit in the block still ends the script.
            _failure = ExceptionDispatchInfo.Capture(error);
        }
        finally
        {
            SharedDeviceState.Cancelling -= NoteStop;
        }
    }

    private void NoteStop(SharedDeviceState unit)
    {
        if (Thread.CurrentThread == _thread && run.Devices.Any(device => device.Link.Shared == unit))
        {
            _hasStoppedRun = true;
        }
    }

    // A block that has ended the run by stopping one of its devices may have others to stop, or someone to tell.
    private void Abort(PowerShell nested)
    {
        if (!_hasStoppedRun)
        {
            _isAborted = true;
            Workers.Start(nested.Stop);
        }
    }

    // Ctrl+C reaches the outer cmdlet only once this pipeline has ended, and a call into .NET can hold that up.
    private void Stopped()
    {
        if (!_isAborted)
        {
            interrupt();
        }
    }

    private sealed class Carrier : Cmdlet
    {
        [Parameter]
        public Action? Work { get; set; }

        [Parameter]
        public Action? Stopped { get; set; }

        protected override void ProcessRecord() => Work!();

        protected override void StopProcessing() => Stopped?.Invoke();
    }
}
