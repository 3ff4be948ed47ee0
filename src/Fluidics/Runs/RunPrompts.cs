using System.Management.Automation.Host;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>
/// Puts the prompts of a run to the person at the console. It looks for a key and never waits for one, so that
/// Resume-FluidRun, a timeout or a stop can end the prompt too.
/// </summary>
internal sealed class RunPrompts(ProtocolRun run, PSHost host, Action<string> warn)
{
    private RowHolding? _asked;
    private bool _canAsk;

    /// <summary>Called again and again while a row holds the run.</summary>
    public void Serve(RowHolding hold)
    {
        if (hold.Prompt is null)
        {
            return;
        }

        // A run that was suspended holds anew, and the question is put again.
        var isNew = !ReferenceEquals(hold, _asked);
        _canAsk = isNew ? IsConsoleInteractive() : _canAsk;
        _asked = hold;

        // What was typed before the question is no answer to it.
        if (_canAsk && TakeEnter() && !isNew)
        {
            run.Control.Answer(hold.Step);
        }

        if (isNew && _canAsk)
        {
            host.UI.WriteLine($"{hold.Prompt}{Environment.NewLine}Press Enter to go on, or Ctrl+C to end the run.");
        }
        else if (isNew)
        {
            warn($"{hold.Prompt} Nobody can be asked here, so the run holds until Resume-FluidRun {run.Id}.");
        }
    }

    private bool IsConsoleInteractive() =>
        host.Name is "ConsoleHost" or "Visual Studio Code Host"
        && host is IHostSupportsInteractiveSession
        && !Environment.GetCommandLineArgs().Any(IsNonInteractive)
        && !Console.IsInputRedirected
        && Terminal.IsInForeground;

    private static bool IsNonInteractive(string argument) =>
        argument.TrimStart('-', '/') is { Length: >= 4 } name
        && name.Length < argument.Length
        && "NonInteractive".StartsWith(name, StringComparison.OrdinalIgnoreCase);

    private bool TakeEnter()
    {
        var isPressed = false;
        try
        {
            while (Terminal.IsInForeground && Console.KeyAvailable)
            {
                isPressed |= Console.ReadKey(intercept: true).Key == ConsoleKey.Enter;
            }
        }
        catch (Exception error) when (error is InvalidOperationException or IOException)
        {
            _canAsk = false;
        }

        return isPressed;
    }
}
