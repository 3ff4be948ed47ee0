using Fluidics.Timing;

namespace Fluidics;

/// <summary>
/// What comes just before a stop that takes away a state which an interlock requires: whatever needs that state is
/// stopped first. It never holds the stop up for long, and never keeps it from going out.
/// </summary>
internal sealed class StopPrelude
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromMilliseconds(500);

    // Devices that need each other must not stop each other for ever.
    [ThreadStatic]
    private static HashSet<SharedDeviceState>? _beingStopped;

    private readonly List<StopRequest> _others = [];
    private readonly List<Change> _own = [];
    private readonly FluidDevice _device;

    private StopPrelude(FluidDevice device) => _device = device;

    /// <summary>Begins the prelude to a whole stop of a device. Null if it needs none.</summary>
    public static StopPrelude? Begin(FluidDevice device) => Begin(device, member => StatesAfterStop(device, member));

    /// <summary>Begins the prelude to a change that is a stop. Null if it needs none.</summary>
    public static StopPrelude? Begin(FluidDevice device, Change stop) =>
        Begin(device, member => member.Link.Shared == device.Link.Shared ? stop.Visits : []);

    /// <summary>Ends the device's own drives, and waits a moment for the other devices.</summary>
    public void Finish(CancellationToken cancel)
    {
        var end = Clock.System.Now + LongestWait;
        foreach (var change in _own)
        {
            Try(_device, () =>
                change.Apply(_device, new ChangeSource(cancel) { Wait = new WaitOptions { NoWait = true } })
            );
        }

        _others.ForEach(request => request.WaitForFirstTry(end - Clock.System.Now));
    }

    private static StopPrelude? Begin(FluidDevice device, Func<FluidDevice, IReadOnlyList<PartState>> visitsOf)
    {
        if (device.Link.Shared.Interlocks is not { } guard)
        {
            return null;
        }

        bool IsTakenAway(Condition required) =>
            guard.Members[required.Device] is { } member
            && required.IsMoved(required.Device, visitsOf(member), out var holds)
            && holds != true;
        var needy = guard
            .Interlocks.Where(rule => rule.Required.Any(IsTakenAway) && rule.While.All(guard.MayHold))
            .SelectMany(rule => rule.While)
            .Where(condition => !condition.State.IsIdle)
            .ToList();
        if (needy.Count == 0 || !(_beingStopped ??= []).Add(device.Link.Shared))
        {
            return null;
        }

        using var done = new Undo(() => _beingStopped.Remove(device.Link.Shared));
        var prelude = new StopPrelude(device);
        foreach (var conditions in needy.GroupBy(condition => guard.Members[condition.Device]))
        {
            prelude.Add(conditions.Key, conditions);
        }

        return prelude;
    }

    /// <summary>The stop of a router also halts the modules behind it.</summary>
    private static PartState[] StatesAfterStop(FluidDevice stopped, FluidDevice member)
    {
        var halted = member.Link.Family.Parts.Halted;
        return member.Link.Shared == stopped.Link.Shared
                ?
                [
                    .. halted
                        .Concat(stopped.SafeState.SelectMany(step => step.Result))
                        .GroupBy(state => state.Part, (_, states) => states.Last()),
                ]
            : member.Link.Router?.Shared == stopped.Link.Shared ? [.. halted]
            : [];
    }

    private static void Try(FluidDevice device, Action work)
    {
        try
        {
            work();
        }
        catch (FluidException error)
        {
            Notices.Add($"{device.Name} could not be stopped first, as an interlock asks. {error.Reason}");
        }
    }

    private void Add(FluidDevice? other, IEnumerable<Condition> conditions)
    {
        if (other?.Link.Shared == _device.Link.Shared)
        {
            var family = _device.Link.Family;
            _own.AddRange(
                conditions
                    .Select(condition => family.Parts.Paused(condition.State))
                    .OfType<PartState>()
                    .Distinct()
                    .Select(family.ChangeTo)
                    .OfType<Change>()
            );
        }
        else if (other is not null && !_beingStopped!.Contains(other.Link.Shared))
        {
            other.Link.Trace.Note($"stopped ahead of {_device.Name}, as an interlock asks");
            Try(other, () => _others.Add(StopSupervisor.Stop(other)));
        }
    }
}
