using System.Diagnostics;
using Fluidics.Soak.Endings;

namespace Fluidics.Soak;

internal static class Program
{
    private const string Usage =
        "Give 'operations' or 'endings', and how many, 10 or more. "
        + "Then, if wanted, give a seed and, for operations, part of a station's name.";

    /// <summary>
    /// On a fake clock an operation takes microseconds, so only a deadlock or an endless loop takes this long.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static int Main(string[] arguments)
    {
        var seed = 1;
        if (
            arguments is not ["operations" or "endings", _, ..]
            || arguments.Length > (arguments[0] == "endings" ? 3 : 4)
            || !int.TryParse(arguments[1], out var count)
            || count < 10
            || (arguments.Length > 2 && !int.TryParse(arguments[2], out seed))
        )
        {
            Console.Error.WriteLine(Usage);
            return 2;
        }

        return arguments[0] == "endings"
            ? RunEndings(new EndingOptions(count, seed) { Progress = Console.WriteLine })
            : RunOperations(
                new SoakOptions(count, seed)
                {
                    Only = arguments.ElementAtOrDefault(3) ?? "",
                    Progress = Console.WriteLine,
                }
            );
    }

    private static int RunEndings(EndingOptions options)
    {
        var soak = new EndingSoak(options);
        soak.Run();
        soak.Write(Console.Out);
        if (soak.HasHung)
        {
            EndAfterHang();
        }

        return soak.HasPassed ? 0 : 1;
    }

    private static int RunOperations(SoakOptions options)
    {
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
                EndAfterHang();
            }
        }

        Report.Write(soak, Console.Out);
        return soak.HasPassed ? 0 : 1;
    }

    /// <summary>An ordinary exit would wait for the stops that hang.</summary>
    private static void EndAfterHang() => Process.GetCurrentProcess().Kill();
}
