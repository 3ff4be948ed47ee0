using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Stops a listed run from any process of its user, and learns how that went.</summary>
internal static class RunStopper
{
    /// <summary>Asks the run to stop, and does not wait.</summary>
    public static void Ask(FluidRun run) => TextFile.Guard(run.Files.StopRequest, "write", () =>
        {
            new FileStream(
                run.Files.StopRequest,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite | FileShare.Delete
            ).Dispose();
            return true;
        });

    /// <summary>
    /// Waits until the run has ended, and throws unless each of its devices has confirmed its safe state.
    /// </summary>
    /// <param name="timeout">Null to wait for as long as the run goes on trying.</param>
    /// <param name="tick">Called every so often meanwhile.</param>
    public static void Await(FluidRun run, TimeSpan? timeout, Action tick, CancellationToken cancel)
    {
        var files = run.Files;
        var looks = RunLook.Each(files, now => now.State >= FluidRunState.Stopping, timeout, tick, cancel);
        foreach (var (_, hasHeard, isOverdue) in looks.TakeWhile(_ => !File.Exists(files.Answer)))
        {
            if (isOverdue)
            {
                var why = hasHeard
                    ? "It is still bringing them there."
                    : "Its process does not answer, and may be suspended. The request stands.";
                throw new FluidException(
                    FluidError.NoReply,
                    $"The safe states of {run} are not confirmed. {why} Check the devices."
                );
            }
        }

        var answer = RunFiles.Read(files.Answer) is { } line ? JsonLine.Parse(line) : null;
        if (answer is null)
        {
            throw new FluidException(
                FluidError.OutcomeUnknown,
                $"The safe states of {run} are not confirmed: it had completed, or its process has died. "
                    + "Connect its devices, and run Stop-FluidDevice."
            );
        }

        if (answer.TryGetValue("problem", out var problem))
        {
            throw new FluidException(
                FluidError.OutcomeUnknown,
                $"Not every safe state of {run} is confirmed. {problem}"
            );
        }
    }

    /// <summary>What a run that has ended tells those who wait for it.</summary>
    public static string FormatAnswer(ProtocolRun run) =>
        JsonLine.Format(
            (
                "problem",
                run.Ending switch
                {
                    { HasBegun: false } =>
                        "It ended before it could be stopped, and its devices are as its rows left them.",
                    { Problems: [_, ..] problems } => string.Join(" ", problems),
                    _ => null,
                }
            )
        );
}
