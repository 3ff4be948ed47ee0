using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics;

/// <summary>
/// What must happen before devices are let go, by a disconnect or by the end of the process: runs end, devices that
/// asked for it are stopped, and the supervisor's requests are seen out.
/// </summary>
internal static class Departure
{
    /// <summary>
    /// How long changes are still refused once the process was to end. It is only reached when the host has turned the
    /// signal down.
    /// </summary>
    private static readonly TimeSpan ExitGrace = TimeSpan.FromSeconds(5);

    private static readonly TimeSpan ConsoleWait = TimeSpan.FromSeconds(1);
    private static readonly List<Duty> Duties = [];
    private static readonly object Exiting = new();
    private static int _isWatching;
    private static int _exits;

    /// <summary>Whether the process is on its way out.</summary>
    public static bool IsExiting => Volatile.Read(ref _exits) > 0;

    /// <summary>Has work done before any of these connections is let go, unless the result is disposed first.</summary>
    /// <param name="begin">Adds requests to the supervisor, and does not wait.</param>
    /// <param name="awaitEnd">Waits for what else the work takes, once every other duty has begun.</param>
    public static IDisposable Before(
        IReadOnlyList<DeviceLink> links,
        Action begin,
        Action<CancellationToken>? awaitEnd = null
    )
    {
        Watch();
        var duty = new Duty(links, begin, awaitEnd);
        lock (Duties)
        {
            // A disconnect that has begun has chosen its duties already.
            links.ToList().ForEach(link => link.ThrowIfLeaving());
            Duties.Add(duty);
        }

        return new Undo(() => Remove([duty]));
    }

    /// <summary>
    /// Returns once these connections may be closed, and they take no more changes. Cancelling ends the wait and
    /// keeps the connections, but it never ends a stop.
    /// </summary>
    public static void Prepare(IEnumerable<DeviceLink> leaving, CancellationToken cancel)
    {
        var links = new HashSet<DeviceLink>(leaving.Where(link => link.State != DeviceState.Closed));

        // A command that is under way ends with its unit's last connection, and may leave something to clean up.
        var orphans = links
            .GroupBy(link => link.Shared)
            .Where(unit => unit.Count() == unit.Key.Connections)
            .Select(unit => unit.Key)
            .ToList();
        var refusals = links.Select(link => link.BeginLeaving()).ToList();
        try
        {
            Run(link => links.Contains(link) || (link.Router is { } router && links.Contains(router)), orphans, cancel);
        }
        catch
        {
            refusals.ForEach(refusal => refusal.Dispose());
            throw;
        }
    }

    /// <summary>
    /// For a thread that must not go on to other work while the process ends. It returns if that is called off.
    /// </summary>
    public static void AwaitExit()
    {
        while (IsExiting)
        {
            Clock.System.Pause(ConsoleWait);
        }
    }

    /// <summary>
    /// Sees to it that the end of the process is noticed. Until there is something to do then, it is not.
    /// </summary>
    public static void Watch()
    {
        if (Interlocked.Exchange(ref _isWatching, 1) == 0)
        {
            ExitSignals.Handle(Exit);
        }
    }

    private static void Exit()
    {
        Interlocked.Increment(ref _exits);
        lock (Exiting)
        {
            Run(_ => true, [], CancellationToken.None);
            TraceFile.AwaitAll();
            TellConsole(Notices.Take());
        }

        Clock.System.Schedule(ExitGrace, () => Interlocked.Decrement(ref _exits));
    }

    private static void Run(Func<DeviceLink, bool> isLeaving, List<SharedDeviceState> orphans, CancellationToken cancel)
    {
        List<Duty> duties;
        lock (Duties)
        {
            // A router is stopped before the modules behind it.
            duties =
            [
                .. Duties
                    .Where(duty => duty.Links.Any(isLeaving))
                    .OrderBy(duty => duty.Links.All(link => link.Router is not null)),
            ];
        }

        orphans.RemoveAll(unit => unit.Stops.Find(request => request.Goal is SafeStateGoal) is not null);
        orphans.ForEach(unit => unit.CancelWork());
        duties.ForEach(duty => duty.Begin());
        orphans.ForEach(unit => unit.AwaitLastChange(cancel));
        duties.ForEach(duty => duty.AwaitEnd?.Invoke(cancel));
        StopSupervisor.AwaitAll(isLeaving, cancel);
        Remove(duties);
    }

    private static void Remove(List<Duty> done)
    {
        lock (Duties)
        {
            done.ForEach(duty => Duties.Remove(duty));
        }
    }

    // The console may be paused or gone, and must not keep the process from ending.
    private static void TellConsole(string[] notices)
    {
        if (notices.Length > 0)
        {
            Task.WaitAny(
                [
                    Workers.Start(() =>
                        Console.Error.Write(
                            string.Concat(notices.Select(notice => $"WARNING: {notice}{Environment.NewLine}"))
                        )
                    ),
                ],
                ConsoleWait
            );
        }
    }

    private sealed class Duty(IReadOnlyList<DeviceLink> links, Action begin, Action<CancellationToken>? awaitEnd)
    {
        public IReadOnlyList<DeviceLink> Links => links;

        public Action<CancellationToken>? AwaitEnd => awaitEnd;

        public void Begin()
        {
            try
            {
                foreach (var link in IsExiting ? links : [])
                {
                    link.IsStoppedOnExit = true;
                }

                begin();
            }
            catch (FluidException error) when (error.Error == FluidError.DeviceNotFound)
            {
                // Another thread has let the device go meanwhile, and has seen to this duty.
            }
        }
    }
}
