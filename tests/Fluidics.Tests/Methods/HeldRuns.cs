using System.Globalization;
using Fluidics.Runs;

namespace Fluidics.Tests.Methods;

/// <summary>Runs on a <see cref="PlumbedBench"/> that are suspended or stopped at a chosen moment.</summary>
internal static class HeldRuns
{
    /// <summary>The handler is called on the run's thread, and may let time pass there.</summary>
    public static void Steer(
        this PlumbedBench bench,
        string rows,
        RunOptions options,
        Action<ProtocolRun, RunEvent>? handle = null
    )
    {
        var run = new ProtocolRun(bench.Plan(rows, options), options);
        run.Happened += news =>
        {
            bench.Warnings.AddRange(news is RunWarned warned ? [warned.Message] : []);
            handle?.Invoke(run, news);
        };
        run.Execute(default);
    }

    public static void LetPass(this ProtocolRun run, double seconds) =>
        run.Clock.WaitUntil(run.Clock.Now + TimeSpan.FromSeconds(seconds), default);

    /// <summary>Each time that the pump ran, to the nearest second, such as "30s at 2" with the valve at 2.</summary>
    public static string[] Deliveries(this PlumbedBench bench, int position = 1)
    {
        var deliveries = new List<string>();
        TimeSpan? since = null;
        foreach (var (what, at) in bench.Changes)
        {
            if (what.Split(' ') is ["valve", var number])
            {
                Assert.Null(since);
                position = int.Parse(number, CultureInfo.InvariantCulture);
            }
            else if (what == "pump start")
            {
                since ??= at;
            }
            else if (what == "pump stop" && since is { } start)
            {
                deliveries.Add($"{Math.Round((at - start).TotalSeconds)}s at {position}");
                since = null;
            }
        }

        Assert.Null(since);
        return [.. deliveries];
    }
}
