namespace Fluidics.Hamilton;

/// <summary>How long commands run. Null is unbounded or unknown.</summary>
internal sealed record MvpRunTime(TimeSpan Shortest, TimeSpan? Expected, TimeSpan? Longest, bool IsEndless = false)
{
    public static MvpRunTime Instant { get; } = new(TimeSpan.Zero, TimeSpan.Zero, TimeSpan.Zero);

    /// <summary>The manual gives no time for it: taken as one turn, and at most three.</summary>
    public static MvpRunTime Initialization { get; } =
        new(TimeSpan.Zero, MvpTravel.FullTurn, MvpTravel.FullTurn.Times(3));

    /// <summary>Adds up valid commands in one pass, however often their loops repeat.</summary>
    public static MvpRunTime Of(IEnumerable<MvpInstruction> steps, MvpValveType valveType)
    {
        var outer = new Stack<Stretch>();
        var current = default(Stretch);
        var (isOpenEnded, isEndless) = (false, false);
        foreach (var step in steps)
        {
            (isOpenEnded, isEndless) = (isOpenEnded || step.Letter is 'H' or 'e' || step.Is('G', 0), step.Is('G', 0));
            if (isEndless || step.Letter == 'e')
            {
                break;
            }

            if (step.Letter == 'g')
            {
                outer.Push(current);
                current = default;
            }
            else if (step.Letter == 'G')
            {
                // A G with no g repeats from the beginning (manual 5.4).
                current = (outer.Count > 0 ? outer.Pop() : default).Then(current.Repeated(step.Value));
            }
            else
            {
                current = current.Then(Stretch.Of(step, valveType));
            }
        }

        var whole = outer.Aggregate(current, (rest, before) => before.Then(rest));
        whole = new Stretch(0, 0, 0, (0, MvpDirection.Shortest), 0).Then(whole);
        TimeSpan? Bounded(double seconds) =>
            seconds <= Durations.Longest.TotalSeconds ? Durations.Seconds(seconds) : null;
        return new MvpRunTime(
            Bounded(whole.Shortest) ?? Durations.Longest,
            isOpenEnded ? null : Bounded(whole.Expected),
            isOpenEnded ? null : Bounded(whole.Longest),
            isEndless
        );
    }

    /// <summary>
    /// Seconds for a run of commands. <paramref name="Expected"/> leaves out the way to its first move, which depends
    /// on what came before.
    /// </summary>
    private readonly record struct Stretch(
        double Shortest,
        double Expected,
        double Longest,
        (int? Angle, MvpDirection Direction)? First,
        int? Last
    )
    {
        public static Stretch Of(MvpInstruction step, MvpValveType valveType)
        {
            if (step.Initializes)
            {
                return new Stretch(
                    0,
                    Initialization.Expected!.Value.TotalSeconds,
                    Initialization.Longest!.Value.TotalSeconds,
                    (Angle: -1, MvpDirection.Shortest),
                    0
                );
            }

            if (step.Move is not { } move)
            {
                var delay = step.Letter == 'M' ? step.Value / 1000.0 : 0;
                return new Stretch(delay, delay, delay, null, null);
            }

            int? angle =
                move.Target == MvpTarget.Logical ? null
                : move.Target == MvpTarget.Angle ? move.Value
                : (move.Value - 1) * MvpTravel.Spacing(valveType);
            var longest = MvpTravel.Time(step.Letter == 'h' && move.Direction == MvpDirection.Shortest ? 180 : 360);
            return new Stretch(0, 0, longest.TotalSeconds, (angle, move.Direction), angle);
        }

        public Stretch Then(Stretch next) =>
            new(
                Shortest + next.Shortest,
                Expected + WayTo(next) + next.Expected,
                Longest + next.Longest,
                First ?? next.First,
                next.First is null ? Last : next.Last
            );

        public Stretch Repeated(int count) =>
            this with
            {
                Shortest = Shortest * count,
                Expected = (Expected * count) + (WayTo(this) * (count - 1)),
                Longest = Longest * count,
            };

        // An initialization, marked by a negative angle, takes its time from anywhere. An unknown way is taken as a
        // quarter turn.
        private double WayTo(Stretch next) =>
            First is null || next.First is not { Angle: not < 0 } target
                ? 0
                : MvpTravel
                    .Time(
                        Last is { } from && target.Angle is { } to ? MvpTravel.Degrees(from, to, target.Direction) : 90
                    )
                    .TotalSeconds;
    }
}
