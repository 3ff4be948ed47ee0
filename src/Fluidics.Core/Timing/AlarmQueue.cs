namespace Fluidics.Timing;

/// <summary>
/// Starts work at its time. It has a thread of its own while any is pending, because a .NET timer needs the thread
/// pool, which a script can block.
/// </summary>
internal sealed class AlarmQueue(Clock clock)
{
    private readonly List<Alarm> _pending = [];
    private bool _isWatching;

    /// <summary>Disposing the result withdraws the work.</summary>
    public IDisposable Add(TimeSpan due, Action work)
    {
        var alarm = new Alarm(due, work);
        lock (_pending)
        {
            _pending.Insert(_pending.FindLastIndex(other => other.Due <= due) + 1, alarm);
            Monitor.Pulse(_pending);
            if (!_isWatching)
            {
                _isWatching = true;
                Workers.Run(Watch);
            }
        }

        return new Undo(() =>
        {
            lock (_pending)
            {
                _pending.Remove(alarm);
            }
        });
    }

    private void Watch()
    {
        lock (_pending)
        {
            while (_pending is [var next, ..])
            {
                var left = (next.Due - clock.Now).TotalMilliseconds;
                if (left > 0)
                {
                    Monitor.Wait(_pending, (int)Math.Min(Math.Ceiling(left), SystemClock.LongestWaitMs));
                }
                else
                {
                    _pending.RemoveAt(0);
                    Workers.Run(next.Work);
                }
            }

            _isWatching = false;
        }
    }

    private sealed class Alarm(TimeSpan due, Action work)
    {
        public TimeSpan Due => due;

        public Action Work => work;
    }
}
