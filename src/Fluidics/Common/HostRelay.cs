namespace Fluidics.Commands;

/// <summary>
/// Runs a cmdlet's work on another thread, and passes what the work has to say to the pipeline's. A console that is
/// paused then holds up the words, and never the device.
/// </summary>
internal sealed class HostRelay
{
    private readonly Queue<Action> _writes = new();
    private Action? _progress;
    private bool _isDone;

    public void Post(Action write) => Signal(() => _writes.Enqueue(write));

    /// <summary>Posts a write that replaces any earlier one of its kind that is still waiting.</summary>
    public void PostProgress(Action write) => Signal(() => _progress = write);

    /// <summary>Returns when the work has ended, and throws what it threw.</summary>
    /// <param name="abort">Ends the work, if a write fails.</param>
    public void Run(Action work, Action abort)
    {
        var task = Workers.Start(() =>
        {
            using var done = new Undo(() => Signal(() => _isDone = true));
            work();
        });

        try
        {
            while (Next() is { } write)
            {
                write();
            }
        }
        catch
        {
            abort();
            Task.WaitAny(task);
            throw;
        }

        task.GetAwaiter().GetResult();
    }

    private void Signal(Action change)
    {
        lock (_writes)
        {
            change();
            Monitor.Pulse(_writes);
        }
    }

    private Action? Next()
    {
        lock (_writes)
        {
            while (_writes.Count == 0 && _progress is null && !_isDone)
            {
                Monitor.Wait(_writes);
            }

            return _writes.Count > 0 ? _writes.Dequeue() : Interlocked.Exchange(ref _progress, null);
        }
    }
}
