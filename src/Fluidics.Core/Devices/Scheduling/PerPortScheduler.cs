namespace Fluidics;

/// <summary>Runs blocking work for many ports at once: in order within a lane, and the lanes side by side.</summary>
internal sealed class PerPortScheduler
{
    private readonly Dictionary<object, Queue<Action>> _lanes = [];

    /// <summary>Waits for the result, and throws what the work threw.</summary>
    public static T Await<T>(Task<T> task, CancellationToken cancel)
    {
        Task.WaitAny([task], cancel);
        return task.GetAwaiter().GetResult();
    }

    /// <param name="lane">What the work must take turns on, such as its bus.</param>
    public Task<T> Start<T>(object lane, Func<T> work)
    {
        var task = new Task<T>(work);
        lock (_lanes)
        {
            if (!_lanes.TryGetValue(lane, out var queue))
            {
                _lanes[lane] = queue = new Queue<Action>();
                Workers.Run(() => Serve(lane));
            }

            queue.Enqueue(() => task.RunSynchronously(TaskScheduler.Default));
        }

        return task;
    }

    private void Serve(object lane)
    {
        while (Next(lane) is { } work)
        {
            work();
        }
    }

    private Action? Next(object lane)
    {
        lock (_lanes)
        {
            if (_lanes[lane].Count > 0)
            {
                return _lanes[lane].Dequeue();
            }

            _lanes.Remove(lane);
            return null;
        }
    }
}
