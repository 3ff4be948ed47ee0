using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>Ends what moves liquid, and later puts the parts back. A suspension and a resumed run both do so.</summary>
internal static class Standstill
{
    /// <summary>Stops these feeds, and each pump or pressure among these states.</summary>
    /// <returns>Whether there was anything to stop.</returns>
    public static bool Stop(
        MoveMaker moves,
        IReadOnlyList<Feed> feeds,
        IEnumerable<(RunTarget Target, PartState State)> states
    )
    {
        var stops = feeds.SelectMany(feed => moves.Bind(feed.Stop)).ToList();
        bool IsLeftToFeed(RunTarget target, PartState state) =>
            stops.Exists(stop =>
                stop.Target == target && target.Family.Parts.Find(stop.Change.Result, state.Part) is not null
            );

        // The others go first, since a feed may close a valve that they push against.
        var others = states
            .Select(part => (part.Target, Paused: part.Target.Family.Parts.Paused(part.State)))
            .Where(part => part.Paused is { } paused && !IsLeftToFeed(part.Target, paused))
            .Distinct()
            .Select(part => new Move(part.Target, part.Target.Family.ChangeTo(part.Paused!.Value)!))
            .ToList();
        moves.Make(others.Concat(stops));
        return others.Count + stops.Count > 0;
    }

    /// <summary>
    /// Brings parts to these states: first what closes or turns, then what opens, and last what drives the liquid. A
    /// part that is there already is not moved.
    /// </summary>
    public static void PutBack(MoveMaker moves, IEnumerable<(RunTarget Target, PartState State)> states)
    {
        static int Rank((RunTarget Target, PartState State) part) =>
            part.Target.Family.Parts.Paused(part.State) is not null ? 2
            : part.State.IsFlowing ? 1
            : 0;
        foreach (var (target, state) in states.OrderBy(Rank))
        {
            if (target.Family.ChangeTo(state) is { } change && !(change.IsStop && IsKnown(target, state)))
            {
                moves.Make(new Move(target, change) { IsSkippable = true });
            }
        }
    }

    private static bool IsKnown(RunTarget target, PartState state) =>
        target.Device!.Link.Shared.Parts.Known.Contains(state);
}
