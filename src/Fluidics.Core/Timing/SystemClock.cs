using System.Collections.Concurrent;
using System.Diagnostics;

namespace Fluidics.Timing;

/// <summary>Real time.</summary>
internal sealed class SystemClock : Clock
{
    private const int LongestWaitMs = 1_000_000_000;
    private readonly Stopwatch _watch = Stopwatch.StartNew();

    // A Timer that nothing refers to is collected before it fires.
    private readonly ConcurrentDictionary<Alarm, bool> _pending = new();

    public override TimeSpan Now => _watch.Elapsed;

    public override DateTime UtcNow => DateTime.UtcNow;

    public override void Sleep(TimeSpan duration, CancellationToken cancel)
    {
        var end = Now + duration;
        for (var left = duration; left > TimeSpan.Zero && !cancel.IsCancellationRequested; left = end - Now)
        {
            // The system waits in whole milliseconds; the last fraction is yielded away.
            var whole = (int)Math.Min(left.TotalMilliseconds, LongestWaitMs);
            if (whole == 0)
            {
                Thread.Yield();
            }
            else if (cancel.CanBeCanceled)
            {
                cancel.WaitHandle.WaitOne(whole);
            }
            else
            {
                Thread.Sleep(whole);
            }
        }

        cancel.ThrowIfCancellationRequested();
    }

    public override void Pause(TimeSpan duration) => Sleep(duration, CancellationToken.None);

    public override IDisposable Schedule(TimeSpan delay, Action work) => new Alarm(_pending, delay, work);

    private sealed class Alarm : IDisposable
    {
        private readonly ConcurrentDictionary<Alarm, bool> _pending;
        private readonly Timer _timer;

        public Alarm(ConcurrentDictionary<Alarm, bool> pending, TimeSpan delay, Action work)
        {
            _pending = pending;
            _timer = new Timer(_ =>
            {
                Dispose();
                work();
            });
            pending[this] = true;
            _timer.Change((long)Math.Ceiling(Math.Max(0, Math.Min(delay.TotalMilliseconds, LongestWaitMs))), Timeout.Infinite);
        }

        public void Dispose()
        {
            _pending.TryRemove(this, out _);
            _timer.Dispose();
        }
    }
}
