using Fluidics.Files;
using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>Stops a listed run from any process of its user, and learns how that went.</summary>
internal static class RunStopper
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    /// <summary>How long a run may take to show that it has heard. One that does not is standing still.</summary>
    public static readonly TimeSpan HearingTime = TimeSpan.FromSeconds(10);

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
        var (clock, files, hasHeard) = (Clock.System, run.Files, false);
        for (var began = clock.Now; files.IsAlive && !File.Exists(files.Answer); clock.Sleep(Poll, cancel))
        {
            hasHeard |=
                RunFiles.Read(files.Status) is { } text && FluidRun.Parse(files, text)?.State >= FluidRunState.Stopping;
            if (clock.Now - began >= (timeout ?? (hasHeard ? TimeSpan.MaxValue : HearingTime)))
            {
                var why = hasHeard
                    ? "It is still bringing them there."
                    : "Its process does not answer, and may be suspended. The request stands.";
                throw new FluidException(
                    FluidError.NoReply,
                    $"The safe states of {run} are not confirmed. {why} Check the devices."
                );
            }

            tick();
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
