namespace Fluidics;

/// <summary>
/// The one owner of every stop and clean-up in the process. Callers only add requests. It tries each until the device
/// confirms it, waits for no console, pipeline or disk, and keeps a notice of each that it had to give up.
/// </summary>
internal static class StopSupervisor
{
    private static readonly HashSet<StopRequest> Standing = [];
    private static readonly object Renewing = new();

    /// <summary>
    /// Cancels the device's work, halts it ahead of all other traffic, and brings it to its safe state.
    /// </summary>
    public static StopRequest Stop(FluidDevice device, WaitOptions? wait = null)
    {
        var link = device.Link;
        link.ThrowIfClosed();
        link.ThrowIfReadOnly();
        var prelude = StopPrelude.Begin(device);
        return CutIn(link, () => RenewOrOpen(device, wait, prelude));
    }

    /// <summary>Cancels the unit's work, and starts on a goal with the line kept clear for its halt.</summary>
    public static StopRequest Interrupt(DeviceLink link, StopGoal goal) => CutIn(link, () => Open(link, goal));

    /// <summary>Starts on a goal, and cancels nothing. One with no halt is first tried after its pause.</summary>
    public static StopRequest Request(DeviceLink link, StopGoal goal)
    {
        var request = new StopRequest(link, goal, Ended);
        Add(request);
        if (goal.Halt is null)
        {
            request.TryAfterPause();
        }
        else
        {
            request.TryNow();
        }

        Departure.Watch();
        return request;
    }

    /// <summary>Waits for a stop on the caller's terms. Cancelling ends the wait, never the stop.</summary>
    /// <param name="tick">Called on this thread every so often meanwhile.</param>
    public static void Wait(StopRequest request, WaitOptions? wait, CancellationToken cancel, Action? tick = null)
    {
        var goal = (SafeStateGoal)request.Goal;
        bool IsEnough() => wait?.NoWait == true || request.Age >= wait?.Timeout;
        void Tick()
        {
            tick?.Invoke();
            if (goal.Progress is { } progress)
            {
                wait?.Progress?.Invoke(progress);
            }
        }

        request.Wait(cancel, IsEnough, Tick);
    }

    /// <summary>
    /// Throws the failure of a request that has been waited for. The caller then tells the user of it.
    /// </summary>
    public static void ThrowIfFailed(StopRequest request)
    {
        var isOver = request.IsOver;
        if (request.Failure is { } failure)
        {
            if (isOver)
            {
                Notices.Withdraw(request);
            }

            throw isOver ? failure : failure.Restate(request.Describe());
        }
    }

    /// <summary>
    /// Waits until no request that fits stands. None is given longer than its connection's stop timeout.
    /// </summary>
    public static void AwaitAll(Func<DeviceLink, bool> fits, CancellationToken cancel)
    {
        while (Find(fits) is [_, ..] requests)
        {
            Array.ForEach(requests, request => request.Limit(request.Link.StopTimeout));
            Array.ForEach(requests, request => request.Wait(cancel));
        }
    }

    private static StopRequest[] Find(Func<DeviceLink, bool> fits)
    {
        lock (Standing)
        {
            return [.. Standing.Where(request => fits(request.Link))];
        }
    }

    private static void Add(StopRequest request)
    {
        lock (Standing)
        {
            Standing.Add(request);
            request.Link.Shared.Stops.Add(request);
        }
    }

    /// <summary>Callers who stop one connection at the same time share one request.</summary>
    private static StopRequest RenewOrOpen(FluidDevice device, WaitOptions? wait, StopPrelude? prelude)
    {
        var link = device.Link;
        lock (Renewing)
        {
            var request = link.Shared.Stops.Find(other => other.Link == link && other.Goal is SafeStateGoal);
            (request?.Goal as SafeStateGoal)?.Serve(wait, prelude);
            if (request?.Renew() == true)
            {
                return request;
            }

            var goal = new SafeStateGoal(device);
            goal.Serve(wait, prelude);
            return Open(link, goal);
        }
    }

    private static StopRequest Open(DeviceLink link, StopGoal goal)
    {
        var request = new StopRequest(link, goal, Ended);
        request.Renew();
        Add(request);
        return request;
    }

    /// <summary>The request stands before the work is cancelled, and no try of it begins in between.</summary>
    private static StopRequest CutIn(DeviceLink link, Func<StopRequest> makeStand)
    {
        using var cancelling = link.Shared.BeginCancelling();
        var request = makeStand();
        request.TryNow();
        link.Shared.CancelWork();
        cancelling.Dispose();
        Departure.Watch();
        return request;
    }

    private static void Ended(StopRequest request)
    {
        request.Goal.Ended();
        var (link, stops) = (request.Link, request.Link.Shared.Stops);
        var problem = request.Failure is { } failure
            ? $"{request.Goal.Name} was not confirmed, so check the device now. {failure.Reason}"
            : null;
        lock (Standing)
        {
            if (problem is not null)
            {
                stops.Failure = problem;
                Notices.Add($"{link.Name} on {link.PortName}: {problem}", request);
                link.Trace.Note(problem);
            }
            else if (request.Goal is SafeStateGoal)
            {
                stops.Failure = null;
            }

            // It goes last, so that the unit never looks as if all were well.
            Standing.Remove(request);
            stops.Remove(request);
        }
    }
}
