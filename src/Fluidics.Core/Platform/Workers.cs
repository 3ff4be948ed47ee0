namespace Fluidics;

/// <summary>
/// Threads for work that blocks on a port. The .NET pool adds threads too slowly for that, and making one each time
/// costs too much.
/// </summary>
internal static class Workers
{
    private static readonly TimeSpan IdleLife = TimeSpan.FromSeconds(10);
    private static readonly List<Worker> Idle = [];

    /// <summary>Starts the work at once. It must not throw.</summary>
    public static void Run(Action work)
    {
        Worker? worker = null;
        lock (Idle)
        {
            if (Idle.Count > 0)
            {
                worker = Idle[Idle.Count - 1];
                Idle.RemoveAt(Idle.Count - 1);
            }
        }

        if (worker is null)
        {
            new Thread(() => new Worker().Serve(work)) { IsBackground = true, Name = "Fluidics worker" }.Start();
        }
        else
        {
            worker.Hand(work);
        }
    }

    /// <summary>Starts work that may throw. The task holds what it threw.</summary>
    public static Task Start(Action work)
    {
        var task = new Task(work);
        Run(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    private sealed class Worker
    {
        private readonly object _sync = new();
        private Action? _next;

        public void Hand(Action work)
        {
            lock (_sync)
            {
                _next = work;
                Monitor.Pulse(_sync);
            }
        }

        public void Serve(Action? work)
        {
            for (; work is not null; work = Rest())
            {
                work();
            }
        }

        private Action? Rest()
        {
            lock (_sync)
            {
                _next = null;
                lock (Idle)
                {
                    Idle.Add(this);
                }

                // One that is no longer listed has been taken, and its work is on the way.
                while (_next is null && (Monitor.Wait(_sync, IdleLife) || !Retire())) { }

                return _next;
            }
        }

        private bool Retire()
        {
            lock (Idle)
            {
                return Idle.Remove(this);
            }
        }
    }
}
