using System.Runtime.InteropServices;
using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>The one clock of a run. It is made and disposed on the run's own thread.</summary>
internal sealed class RunClock : IDisposable
{
    // The system wakes a thread up to a timer tick late, so the last stretch is waited out more finely.
    private static readonly TimeSpan Approach = TimeSpan.FromMilliseconds(1.5);

    private readonly Clock _clock;
    private readonly IDisposable? _mode;
    private TimeSpan _zero;

    /// <param name="simulated">The clocks to fast-forward; null for real time.</param>
    public RunClock(VirtualClock[]? simulated)
    {
        _clock = simulated?[0] ?? Clock.System;
        _mode = simulated is not null ? VirtualClock.SkipTogether(simulated) : RuntimeInformation.IsOSPlatform(OSPlatform.Windows) ? StayAlert() : null;
    }

    public TimeSpan Now => _clock.Now - _zero;

    public void Restart() => _zero = _clock.Now;

    public void WaitUntil(TimeSpan due, CancellationToken cancel)
    {
        if (_clock is VirtualClock)
        {
            _clock.Sleep(Durations.Max(due - Now, TimeSpan.Zero), cancel);
            return;
        }

        // Whole milliseconds only: to yield on a busy machine is to lose a whole time slice.
        while (due - Now is var left && left > Approach && !cancel.IsCancellationRequested)
        {
            cancel.WaitHandle.WaitOne((int)Math.Min(left.TotalMilliseconds - 0.5, 60_000));
        }

        while (due - Now is { Ticks: > 0 } rest && !cancel.IsCancellationRequested)
        {
            // Linux can sleep for a fraction of a millisecond. Elsewhere that takes spinning.
            if (Libc.IsLinux)
            {
                Libc.Poll(-1, 0, rest);
            }
            else
            {
                Thread.SpinWait(20);
            }
        }

        cancel.ThrowIfCancellationRequested();
    }

    public void Dispose() => _mode?.Dispose();

    // Windows wakes threads every 15.6 ms unless asked for better, and puts an idle computer to sleep.
    private static Undo? StayAlert()
    {
        const uint Continuous = 0x80000000, SystemRequired = 1;
        try
        {
            _ = timeBeginPeriod(1);
            _ = SetThreadExecutionState(Continuous | SystemRequired);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return null;
        }

        return new Undo(() =>
        {
            _ = SetThreadExecutionState(Continuous);
            _ = timeEndPeriod(1);
        });
    }

    [DllImport("winmm.dll")]
    private static extern uint timeBeginPeriod(uint milliseconds);

    [DllImport("winmm.dll")]
    private static extern uint timeEndPeriod(uint milliseconds);

    [DllImport("kernel32.dll")]
    private static extern uint SetThreadExecutionState(uint flags);
}
