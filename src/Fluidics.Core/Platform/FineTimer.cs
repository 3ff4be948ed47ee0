using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>
/// Windows wakes threads every 15.6 ms unless it is asked for better. Windows 11 ignores that request while the
/// process's window is hidden, unless the process has also opted out of this saving.
/// </summary>
/// <param name="setFine">Makes the request, or takes it back.</param>
/// <param name="setExempt">Opts out of the saving, or leaves it to the system again.</param>
internal sealed class FineTimer(Action<bool> setFine, Action<bool> setExempt)
{
    private const int PowerThrottling = 4;
    private const uint IgnoresTimerResolution = 4;
    private const nint ThisProcess = -1;

    private static readonly FineTimer OfWindows = new(SetFine, SetExempt);

    private readonly object _sync = new();
    private int _needs;

    /// <summary>
    /// Asks for waits that end within a millisecond, until the result is disposed. Null where they do anyway.
    /// </summary>
    public static IDisposable? Begin() => Libc.IsWindows ? OfWindows.Hold() : null;

    /// <summary>The exemption is the whole process's, so it stands until the last who needs it has ended.</summary>
    internal IDisposable Hold()
    {
        Count(+1);
        return new Undo(() => Count(-1));
    }

    private static void SetFine(bool isOn) => _ = isOn ? timeBeginPeriod(1) : timeEndPeriod(1);

    // The version, the savings that the process decides on, and those of them that it wants. Windows 10 refuses this.
    private static void SetExempt(bool isOn) =>
        _ = SetProcessInformation(ThisProcess, PowerThrottling, [1, isOn ? IgnoresTimerResolution : 0, 0], 12);

    private static void Try(Action<bool> set, bool isOn)
    {
        try
        {
            set(isOn);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            // An older or smaller Windows lacks the call.
        }
    }

    private void Count(int change)
    {
        lock (_sync)
        {
            var wasOn = _needs > 0;
            _needs += change;
            if (wasOn != (_needs > 0))
            {
                Try(setExempt, !wasOn);
                Try(setFine, !wasOn);
            }
        }
    }

    [DllImport("winmm.dll")]
    private static extern uint timeBeginPeriod(uint milliseconds);

    [DllImport("winmm.dll")]
    private static extern uint timeEndPeriod(uint milliseconds);

    [DllImport("kernel32.dll")]
    private static extern bool SetProcessInformation(nint process, int kind, uint[] information, int size);
}
