using Fluidics.Files;

namespace Fluidics.Runs;

/// <summary>Suspends and resumes a listed run from any process of its user.</summary>
internal static class RunRequests
{
    /// <summary>Asks the run to stop its feeds and hold. It does not wait.</summary>
    /// <returns>The id of the request.</returns>
    public static string AskToSuspend(FluidRun run) => Send(run, ("suspend", true));

    /// <summary>
    /// Asks the run to go on. Null, with nothing asked, if it is not held up in a way that this would end.
    /// </summary>
    public static string? AskToResume(FluidRun run, bool skip) =>
        run switch
        {
            { State: FluidRunState.Waiting, Prompt: not null } => Send(run, ("answer", run.Step)),
            { State: FluidRunState.Suspended or FluidRunState.Waiting, IsInScript: false } when skip => Send(
                run,
                ("skip", run.Step)
            ),
            { State: FluidRunState.Suspended } or { IsSuspending: true } => Send(run),
            _ => null,
        };

    /// <summary>Passes a request on to the run, in the run's own process.</summary>
    /// <returns>Its id. Null for text that is no request.</returns>
    public static string? Deliver(string text, RunControl control)
    {
        var request = new JournalFields(JsonLine.Parse(text) ?? []);
        long? StepOf(string name) => long.TryParse(request.Text(name), out var step) ? step : null;
        if (!request.Has("id"))
        {
            return null;
        }

        if (request.Flag("suspend"))
        {
            control.Suspend();
        }
        else if (StepOf("answer") is { } step)
        {
            control.Answer(step);
        }
        else
        {
            control.Resume(StepOf("skip"));
        }

        return request.Text("id");
    }

    /// <summary>Waits until the run has heard a request and has come to a state.</summary>
    /// <param name="timeout">Null to wait for as long as the row in hand takes.</param>
    /// <returns>The run as it then stands. Null if it has ended, or is ending.</returns>
    public static FluidRun? Await(
        FluidRun run,
        string request,
        Func<FluidRun, bool> isThere,
        TimeSpan? timeout,
        Action tick,
        CancellationToken cancel
    )
    {
        var looks = RunLook.Each(run.Files, now => now.Heard.Contains(request), timeout, tick, cancel);
        foreach (var (now, hasHeard, isOverdue) in looks)
        {
            if (now?.State >= FluidRunState.Stopping)
            {
                return null;
            }

            if (hasHeard && now is not null && isThere(now))
            {
                return now;
            }

            if (isOverdue)
            {
                var why = hasHeard ? "It is still in a row that cannot be broken off" : "Its process does not answer";
                throw new FluidException(
                    FluidError.NoReply,
                    $"There is no confirmation from {run}. {why}. The request stands; watch it with Get-FluidRun."
                );
            }
        }

        return null;
    }

    private static string Send(FluidRun run, params (string, object?)[] fields)
    {
        var id = Guid.NewGuid().ToString("N");
        return TextFile.Guard(run.Files.Request, "write", () =>
        {
            RunFiles.Write(run.Files.Request, JsonLine.Format([("id", id), .. fields]));
            return id;
        });
    }
}
