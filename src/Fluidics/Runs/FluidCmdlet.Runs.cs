using System.Management.Automation.Host;
using Fluidics.Runs;

namespace Fluidics.Commands;

// How a cmdlet follows a run that goes on in the background: its results, warnings, prompts and script blocks.
public abstract partial class FluidCmdlet
{
    /// <summary>Starts a run, and returns when it has ended.</summary>
    /// <param name="name">The title of the progress bar.</param>
    private protected void Follow(ProtocolRun run, string name, bool writesResults = true)
    {
        var progress = new RunProgress(run);
        var prompts = new RunPrompts(run, Host, WriteWarning);
        var background = new BackgroundRun(run, RunListing.Publish(run, progress), Cancel);
        try
        {
            while (!background.IsOver)
            {
                switch (background.Next())
                {
                    case RunWarned warned:
                        WriteWarning(warned.Message);
                        break;
                    case RowConfirmed confirmed when writesResults:
                        WriteObject(confirmed.Row);
                        break;

                    // All that came before has been written, so what the run is held by has its turn.
                    case null
                    or RowHolding when progress.Hold is { } hold && background.IsDrained:
                        Serve(hold, run, prompts);
                        break;
                }

                // The run's own error tells of the stops that fail.
                if (!run.Ending.HasBegun)
                {
                    WriteNotices();
                }

                if (RunStatusText.Of(run, progress) is var (status, done))
                {
                    ShowProgress(name, status, done);
                }
            }

            Cancel.ThrowIfCancellationRequested();
        }
        catch
        {
            background.Stop();
            TellHost(run.Ending.Notice);
            throw;
        }

        // A script that went on now could race the signal that has ended its run.
        Departure.AwaitExit();
        if (background.Dropped > 0)
        {
            WriteWarning(
                $"The pipeline was held up, so {background.Dropped} results or warnings were dropped. "
                    + "A journal has them all."
            );
        }

        background.ThrowIfFailed();
    }

    private void Serve(RowHolding hold, ProtocolRun run, RunPrompts prompts)
    {
        if (run.State == FluidRunState.Suspended || run.Ending.HasBegun)
        {
            return;
        }

        prompts.Serve(hold);
        hold.Job?.Execute(script =>
        {
            foreach (var output in new StepPipeline(run, (ScriptBlock)script, _stop.Cancel).Invoke())
            {
                WriteVerbose($"{output}");
            }
        });
    }

    // A stopped pipeline takes no more warnings, but the console does.
    private void TellHost(string? notice)
    {
        try
        {
            if (notice is not null)
            {
                Host.UI?.WriteWarningLine(notice);
            }
        }
        catch (Exception error) when (error is HostException or PipelineStoppedException or NotImplementedException)
        {
            // There is no console. The journal has it.
        }
    }
}
