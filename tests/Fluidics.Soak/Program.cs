namespace Fluidics.Soak;

internal static class Program
{
    /// <summary>
    /// On a fake clock an operation takes microseconds, so only a deadlock or an endless loop takes this long.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static int Main(string[] arguments)
    {
        var seed = 1;
        if (
            arguments.Length is 0 or > 3
            || !int.TryParse(arguments[0], out var operations)
            || operations < 10
            || (arguments.Length > 1 && !int.TryParse(arguments[1], out seed))
        )
        {
            Console.Error.WriteLine(
                "Give the number of operations, 10 or more; then, if wanted, a seed and part of a station's name."
            );
            return 2;
        }

        var options = new SoakOptions(operations, seed)
        {
            Only = arguments.ElementAtOrDefault(2) ?? "",
            Progress = Console.WriteLine,
        };
        using var soak = new SoakRun(options);
        if (soak.Stations.Count == 0)
        {
            Console.Error.WriteLine($"No station has '{options.Only}' in its name.");
            return 2;
        }

        var worker = new Thread(soak.Run) { IsBackground = true };
        worker.Start();
        for (var done = 0L; !worker.Join(Patience); done = soak.Done)
        {
            if (soak.Done == done)
            {
                Console.WriteLine(
                    $"Hang: operation {done + 1} has not returned in {Patience.TotalMinutes} minutes of real time."
                );
                Environment.Exit(1);
            }
        }

        Report.Write(soak, Console.Out);
        return soak.HasPassed ? 0 : 1;
    }
}
