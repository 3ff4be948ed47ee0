namespace Fluidics.Runs;

/// <summary>A mark in a lane, which stands for <paramref name="Count"/> items.</summary>
internal sealed record Mark<T>(T Item, TimeSpan From, TimeSpan To, int Count)
{
    /// <summary>The end of its tip.</summary>
    public string Others => Count > 1 ? $"\nand {Count - 1} more, too close to tell apart" : "";
}

/// <summary>Places times across the width of a lane.</summary>
internal sealed class TimeScale(TimeSpan span)
{
    // Past this many marks in a lane, those that fall in one slice of its width are drawn as one.
    private const int Slices = 500;
    private const int MostTicks = 10;

    /// <summary>No label fits in a smaller percentage of the widest page.</summary>
    private const double LeastForLabel = 1;

    private static readonly double[] TickSeconds =
    [
        .. new[] { 1, 2, 5, 10, 20, 50, 100, 200, 500 }.Select(milliseconds => milliseconds / 1000.0),
        .. new[] { 1.0, 2, 5, 10, 15, 30 },
        .. new[] { 1, 2, 5, 10, 15, 30 }.Select(minutes => minutes * 60.0),
        .. new[] { 1, 2, 3, 6, 12, 24 }.Select(hours => hours * 3600.0),
    ];

    public TimeSpan Span => span;

    /// <summary>The distance between the labels of the axis.</summary>
    public TimeSpan Tick { get; } =
        Durations.Seconds(
            TickSeconds.FirstOrDefault(seconds => span.TotalSeconds / seconds <= MostTicks) is > 0 and var found
                ? found
                : Math.Ceiling(span.TotalDays / MostTicks) * 86400
        );

    public double Percent(TimeSpan time) => Math.Max(0, Math.Min(100, time.TotalSeconds / span.TotalSeconds * 100));

    public bool MayFitLabel(TimeSpan from, TimeSpan to) => Percent(to - from) > LeastForLabel;

    public string Place(TimeSpan from, TimeSpan to) =>
        FormattableString.Invariant($"left:{Percent(from):0.###}%;width:{Percent(to - from):0.###}%");

    /// <summary>Of the short items in one slice, the weightiest stands for all.</summary>
    public List<Mark<T>> Thin<T>(List<T> items, Func<T, (TimeSpan From, TimeSpan To)> times, Func<T, long> weight)
    {
        int SliceOf(T item, int index)
        {
            var (from, to) = times(item);
            var standsAlone = items.Count <= Slices || Percent(to - from) * Slices > 100;
            return standsAlone ? -1 - index : (int)(Percent(from) * Slices / 100);
        }

        return
        [
            .. items
                .Select((item, index) => (Item: item, Slice: SliceOf(item, index)))
                .GroupBy(entry => entry.Slice, entry => entry.Item)
                .Select(group => new Mark<T>(
                    group.OrderByDescending(weight).First(),
                    times(group.First()).From,
                    times(group.Last()).To,
                    group.Count()
                )),
        ];
    }
}
