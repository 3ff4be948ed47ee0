using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>Windows wakes threads every 15.6 ms unless it is asked for better.</summary>
internal static class FineTimer
{
    /// <summary>
    /// Asks for waits that end within a millisecond, until the result is disposed. Null where they do anyway.
    /// </summary>
    public static IDisposable? Begin()
    {
        try
        {
            return Libc.IsWindows && timeBeginPeriod(1) == 0 ? new Undo(() => _ = timeEndPeriod(1)) : null;
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return null;
        }
    }

    [DllImport("winmm.dll")]
    private static extern uint timeBeginPeriod(uint milliseconds);

    [DllImport("winmm.dll")]
    private static extern uint timeEndPeriod(uint milliseconds);
}
