using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>The one clock of a run. It counts from the start of the run.</summary>
/// <param name="simulated">The clocks to fast-forward; null for real time.</param>
/// <param name="paced">A simulator's clock to follow at its own speed, in the place of real time.</param>
internal sealed class RunClock(VirtualClock[]? simulated, Clock? paced = null)
{
    // The system wakes a thread up to a timer tick late, so the last stretch is waited out more finely.
    private static readonly TimeSpan Approach = TimeSpan.FromMilliseconds(1.5);

    private readonly Clock _clock = simulated?[0] ?? paced ?? Clock.System;
    private TimeSpan? _zero;

    /// <summary>Whether waits are skipped.</summary>
    public bool IsSimulated => simulated is not null;

    /// <summary>Zero until the run has begun.</summary>
    public TimeSpan Now => _clock.Now - _zero ?? TimeSpan.Zero;

    /// <summary>
    /// Has the simulators skip, or else keeps the computer awake and punctual, until the result is disposed.
    /// </summary>
    public IDisposable Engage()
    {
        if (simulated is not null)
        {
            return VirtualClock.SkipTogether(simulated);
        }

        var (awake, punctual) = (StayAwake.Begin(), FineTimer.Begin());
        return new Undo(() =>
        {
            punctual?.Dispose();
            awake.Dispose();
        });
    }

    public void Start() => _zero = _clock.Now;

    /// <summary>
    /// Books a device's line from a time of the run on. Null in a rehearsal, where nothing can be late for it.
    /// </summary>
    public IDisposable? BookLine(FluidDevice device, TimeSpan from) =>
        IsSimulated ? null : device.Link.Bus.Bookings.Book(device.Link.Shared, _zero!.Value + from);

    /// <summary>Runs work in the background at a time of the run, unless the result is disposed first.</summary>
    public IDisposable At(TimeSpan time, Action work) => _clock.Schedule(time - Now, work);

    public void WaitUntil(TimeSpan due, CancellationToken cancel)
    {
        if (_clock != Clock.System)
        {
            _clock.Sleep(Durations.Max(due - Now, TimeSpan.Zero), cancel);
            return;
        }

        // Whole milliseconds only: to yield on a busy machine is to lose a whole time slice.
        while (due - Now is var left && left > Approach && !cancel.IsCancellationRequested)
        {
            cancel.WaitHandle.WaitOne((int)Math.Min(left.TotalMilliseconds - 0.5, SystemClock.LongestWaitMs));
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
}
