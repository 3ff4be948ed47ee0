using System.Diagnostics;

namespace Fluidics.Runs;

/// <summary>
/// Names runs so that no two on the machine are alike at one time: the process id, a dash and a count.
/// </summary>
internal static class RunIds
{
    private static int _count;

    public static int ProcessId { get; } = Process.GetCurrentProcess().Id;

    public static string Next() => $"{ProcessId}-{Interlocked.Increment(ref _count)}";
}
