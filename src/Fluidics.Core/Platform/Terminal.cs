using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>The terminal that this process reads keys from.</summary>
internal static class Terminal
{
    /// <summary>
    /// On Unix, a job in the background that reads a key is halted by the system, with all its threads.
    /// </summary>
    public static bool IsInForeground => Libc.IsWindows ? Environment.UserInteractive : tcgetpgrp(0) == getpgrp();

    [DllImport("libc")]
    private static extern int tcgetpgrp(int descriptor);

    [DllImport("libc")]
    private static extern int getpgrp();
}
