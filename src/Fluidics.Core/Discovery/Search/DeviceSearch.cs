using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>What the search of one port came to.</summary>
/// <param name="Skipped">The line settings that the port cannot take.</param>
/// <param name="Failure">Why the search ended early, if it did.</param>
internal sealed record PortFindings(
    string Port,
    IReadOnlyList<FoundDevice> Devices,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<LineSettings> Skipped,
    FluidException? Failure
);

/// <summary>Searches several ports at once, each on a thread of its own.</summary>
internal static class DeviceSearch
{
    private const int ProgressIntervalMs = 100;

    /// <summary>How long a search that is broken off waits for its ports to close.</summary>
    private const int CloseWaitMs = 150;

    /// <summary>
    /// Gives each port's findings in the order given, once that port is free again. Two names of one port count as one.
    /// </summary>
    /// <param name="progress">
    /// Called on the caller's thread with what is being tried, and the part done, from 0 to 1.
    /// </param>
    public static IEnumerable<PortFindings> Run(
        IEnumerable<Endpoint> endpoints,
        SearchOptions options,
        Action<string, double>? progress,
        CancellationToken cancel
    )
    {
        var targets = options.Targets();
        var searches = endpoints
            .GroupBy(endpoint => endpoint.Key, (_, names) => new PortSearch(names.First(), options, targets))
            .ToArray();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var token = stop.Token;
        var tasks = Array.ConvertAll(searches, search =>
            Task.Factory.StartNew(
                () => search.Run(token),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
        );
        try
        {
            for (var i = 0; i < tasks.Length; i++)
            {
                while (Task.WaitAny([tasks[i]], ProgressIntervalMs, cancel) < 0)
                {
                    progress?.Invoke(
                        $"{searches[i].Endpoint.Name}: {searches[i].Progress.Item1}",
                        searches.Average(search => search.Progress.Item2)
                    );
                }

                yield return tasks[i].GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([Task.WhenAll(tasks)], CloseWaitMs, CancellationToken.None);
        }
    }
}
