namespace Fluidics.Lines;

/// <summary>
/// A re-entrant lock that serves threads in order of arrival, urgent ones first, and whose waits can be cancelled.
/// </summary>
internal sealed class PriorityLock
{
    private readonly object _sync = new();
    private readonly List<(Thread Thread, bool IsUrgent)> _queue = [];
    private volatile Thread? _owner;
    private int _depth;
    private int _bars;

    public bool IsHeld => _owner is not null;

    public bool IsMine => _owner == Thread.CurrentThread;

    /// <summary>How many threads are waiting.</summary>
    public int Waiting
    {
        get
        {
            lock (_sync)
            {
                return _queue.Count;
            }
        }
    }

    public Pass Enter(bool isUrgent, CancellationToken cancel)
    {
        var me = (Thread.CurrentThread, isUrgent);
        lock (_sync)
        {
            if (IsMine || (_queue.Count == 0 && IsOpenTo(isUrgent)))
            {
                return Admit();
            }

            _queue.Insert(isUrgent ? _queue.Count(waiter => waiter.IsUrgent) : _queue.Count, me);
        }

        // Registered outside the lock: disposing a registration waits for a running callback, which takes the lock.
        using var wake = cancel.Register(() => Change(0));
        lock (_sync)
        {
            try
            {
                while (true)
                {
                    cancel.ThrowIfCancellationRequested();
                    if (_queue[0] == me && IsOpenTo(isUrgent))
                    {
                        return Admit();
                    }

                    Monitor.Wait(_sync);
                }
            }
            finally
            {
                _queue.Remove(me);
                Monitor.PulseAll(_sync);
            }
        }
    }

    /// <summary>Lets only urgent threads in until the result is disposed, on any thread.</summary>
    public IDisposable Bar()
    {
        Change(1);
        return new Undo(() => Change(-1));
    }

    private bool IsOpenTo(bool isUrgent) => _owner is null && (isUrgent || _bars == 0);

    private Pass Admit()
    {
        _owner = Thread.CurrentThread;
        _depth++;
        return new Pass(this);
    }

    private void Change(int bars)
    {
        lock (_sync)
        {
            _bars += bars;
            Monitor.PulseAll(_sync);
        }
    }

    private void Exit()
    {
        lock (_sync)
        {
            if (--_depth == 0)
            {
                _owner = null;
                if (_queue.Count > 0)
                {
                    Monitor.PulseAll(_sync);
                }
            }
        }
    }

    public readonly struct Pass(PriorityLock gate) : IDisposable
    {
        public void Dispose() => gate.Exit();
    }
}
