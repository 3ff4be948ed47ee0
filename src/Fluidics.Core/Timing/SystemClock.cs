namespace Fluidics.Timing;

/// <summary>Real time.</summary>
internal sealed class SystemClock : Clock
{
    /// <summary>The system's own waits stand still in a suspend, so none is left to run for longer than this.</summary>
    public const int LongestWaitMs = 1000;

    private readonly TimeSpan _start = Uptime.Now;
    private readonly AlarmQueue _alarms;

    public SystemClock() => _alarms = new AlarmQueue(this);

    public override TimeSpan Now => Uptime.Now - _start;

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

    public override IDisposable Schedule(TimeSpan delay, Action work) => _alarms.Add(Now + delay, work);
}
