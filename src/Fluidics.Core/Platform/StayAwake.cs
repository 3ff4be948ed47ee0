using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Fluidics;

/// <summary>Keeps the computer from going to sleep while anything needs it, where the system offers that.</summary>
internal static class StayAwake
{
    private const uint Continuous = 0x80000000;
    private const uint SystemRequired = 1;

    /// <summary>A shorter need is over before the system is asked, since on Unix asking starts a program.</summary>
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(500);

    private static readonly object Sync = new();
    private static int _needs;
    private static bool _isServing;

    /// <summary>Keeps it awake until the result is disposed, on any thread. It never waits.</summary>
    public static IDisposable Begin()
    {
        lock (Sync)
        {
            _needs++;
            if (!_isServing)
            {
                _isServing = true;
                Workers.Run(Serve);
            }
        }

        return new Undo(() =>
        {
            lock (Sync)
            {
                if (--_needs == 0)
                {
                    Monitor.Pulse(Sync);
                }
            }
        });
    }

    // Windows ties the request to a thread, so one thread makes it and takes it back.
    private static void Serve()
    {
        while (IsNeededAfter(Delay))
        {
            using (Libc.IsWindows ? AskWindows() : AskUnix())
            {
                lock (Sync)
                {
                    while (_needs > 0)
                    {
                        Monitor.Wait(Sync);
                    }
                }
            }
        }
    }

    private static bool IsNeededAfter(TimeSpan delay)
    {
        Thread.Sleep(delay);
        lock (Sync)
        {
            return _isServing = _needs > 0;
        }
    }

    private static Undo AskWindows()
    {
        _ = SetThreadExecutionState(Continuous | SystemRequired);
        return new Undo(() => _ = SetThreadExecutionState(Continuous));
    }

    // Both programs hold the request while cat runs, and cat ends with our end of its input, even if we are killed.
    private static Undo? AskUnix()
    {
        var start = Libc.IsLinux
            ? new ProcessStartInfo(
                "systemd-inhibit",
                "--what=sleep:idle --who=Fluidics \"--why=A device is at work\" cat"
            )
            : new ProcessStartInfo("caffeinate", "-i cat");
        start.UseShellExecute = false;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            var holder = Process.Start(start);
            return new Undo(() =>
            {
                holder.StandardInput.BaseStream.Dispose();
                holder.Dispose();
            });
        }
        catch (Win32Exception)
        {
            // The system has no such program.
            return null;
        }
    }

    [DllImport("kernel32.dll")]
    private static extern uint SetThreadExecutionState(uint flags);
}
