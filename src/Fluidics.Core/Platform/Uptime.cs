using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>Monotonic time that goes on while the computer is suspended, as a valve that is open does.</summary>
internal static class Uptime
{
    private const int LinuxBootTime = 7;
    private const int MacMonotonic = 6;

    private static readonly Stopwatch Watch = Stopwatch.StartNew();

    public static TimeSpan Now
    {
        get
        {
            // The stopwatch counts a suspend on Windows only.
            if (Libc.IsWindows || clock_gettime(Libc.IsLinux ? LinuxBootTime : MacMonotonic, out var time) != 0)
            {
                return Watch.Elapsed;
            }

            return TimeSpan.FromTicks(((long)time.Seconds * TimeSpan.TicksPerSecond) + (time.Nanoseconds / 100));
        }
    }

    [DllImport("libc")]
    private static extern int clock_gettime(int clock, out Libc.TimeSpec time);
}
