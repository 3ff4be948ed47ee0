using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>One stretch of time in which one liquid moved. Its volume is calculated, not measured.</summary>
/// <param name="Route">The pump's name for a dose with no route selected.</param>
/// <param name="Microliters">Null where the rig gives no flow.</param>
internal sealed record Flow(string Route, string Liquid, TimeSpan From, TimeSpan To, double? Microliters)
{
    public bool IsDose { get; init; }

    /// <summary>Whether a safe stop ended it.</summary>
    public bool IsCut { get; init; }
}

/// <summary>
/// Works out what flows when, from how the parts stand. A plan and a run use the same, so their totals agree.
/// </summary>
internal sealed class FlowMeter(IReadOnlyList<Plumbing> rigs, PartModel parts, Action<Flow> report)
{
    // A route that opens just before its dose begins has not been fed.
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(1);

    private readonly Line[] _lines = [.. rigs.SelectMany(rig => rig.Feeds.Select(feed => new Line(feed, rig)))];
    private Route? _preferred;
    private (Dose Dose, Stretch Stretch)? _dose;
    private bool _isDoseExpected;

    /// <summary>Called when a flow that is no dose begins. Its end is always reported.</summary>
    public Action<Flow>? Began { get; init; }

    /// <summary>The feeds that are moving liquid.</summary>
    public IEnumerable<Feed> Running =>
        _lines
            .Where(line =>
                PaceOf(line.Feed) is not null && (line.Feed.Usual.Start.Count > 0 || RouteOf(line) is not null)
            )
            .Select(line => line.Feed);

    /// <summary>Of routes that are selected alike, the one that a row has named counts.</summary>
    public void Prefer(Route? route) => _preferred = route ?? _preferred;

    /// <summary>Looks at the parts, which have been so since this time.</summary>
    public void Update(TimeSpan at, bool isCut = false)
    {
        if (isCut && _dose is var (dose, _) && !IsFlowing(dose))
        {
            EndDose(at, isCut: true);
        }

        foreach (var line in _lines)
        {
            var pace = ReferenceEquals(line.Feed, _dose?.Dose.Feed) ? null : PaceOf(line.Feed);
            var route = pace is null ? null : RouteOf(line);
            var flow = ReferenceEquals(pace, line.Feed.Usual) ? route?.Flow : pace?.Flow;
            if (line.Open?.Route != route?.Name || (route is not null && line.Open?.Flow != flow))
            {
                Close(line, at, isCut);
                line.Open = route is null ? null : new Stretch(route.Name, route.Liquid, flow, at);
            }

            if (line is { Open: { } open, IsTold: false } && !_isDoseExpected && Began is not null)
            {
                line.IsTold = true;
                Began(open.Until(open.From));
            }
        }
    }

    /// <summary>Reports what has flowed so far. The next look takes up what is still flowing.</summary>
    public void Flush(TimeSpan at) => Array.ForEach(_lines, line => Close(line, at, isCut: false));

    /// <summary>What starts to flow from here until <see cref="BeginDose"/> is the start of that dose.</summary>
    public void ExpectDose() => _isDoseExpected = true;

    public void BeginDose(Dose dose, TimeSpan at)
    {
        _isDoseExpected = false;
        var line = Array.Find(_lines, line => ReferenceEquals(line.Feed, dose.Feed));
        var route = dose.Route ?? (line is null ? null : RouteOf(line));

        // A dose by time runs at whatever speed earlier rows have set.
        var speed = dose.Microliters is null ? dose.Feed.Speeds.FirstOrDefault(pace => parts.HasAll(pace.Signs)) : null;
        _dose = (dose, new Stretch(route?.Name ?? dose.Name, route?.Liquid ?? dose.Name, speed?.Flow ?? dose.Flow, at));
        Update(at);
    }

    /// <param name="microliters">The amount, where that is known better than by the time.</param>
    public Flow EndDose(TimeSpan at, double? microliters = null, bool isCut = false)
    {
        var flow = _dose!.Value.Stretch.Until(at);
        flow = flow with { Microliters = microliters ?? flow.Microliters, IsDose = true, IsCut = isCut };
        _dose = null;
        report(flow);
        Update(at);
        return flow;
    }

    /// <summary>A dose has ended once its route or any part that drives it has been shut.</summary>
    private bool IsFlowing(Dose dose) =>
        !dose
            .Pace.Signs.Concat(dose.Route?.Outcome ?? [])
            .Any(part => part.State.IsFlowing && parts.Find(part.Device, part.State.Part) is { IsFlowing: false });

    private Pace? PaceOf(Feed feed)
    {
        if (feed.Stopped.Count > 0 && parts.HasAll(feed.Stopped))
        {
            return null;
        }

        for (var index = 0; index < feed.Speeds.Count; index++)
        {
            if (parts.HasAll(feed.Speeds[index].Signs))
            {
                return feed.Speeds[index];
            }
        }

        return parts.HasAll(feed.Usual.Signs) ? feed.Usual : null;
    }

    private Route? RouteOf(Line line) =>
        ReferenceEquals(_preferred?.Feed, line.Feed) && parts.HasAll(_preferred!.Outcome)
            ? _preferred
            : Array.Find(line.Routes, route => parts.HasAll(route.Outcome));

    private void Close(Line line, TimeSpan at, bool isCut)
    {
        if (line.Open is { } open && (line.IsTold || at - open.From >= Shortest))
        {
            report(open.Until(at) with { IsCut = isCut });
        }

        (line.Open, line.IsTold) = (null, false);
    }

    private sealed record Stretch(string Route, string Liquid, double? Flow, TimeSpan From)
    {
        public Flow Until(TimeSpan to) =>
            new(Route, Liquid, From, to, Flow is { } flow ? Volumes.After(to - From, flow) : null);
    }

    /// <summary>A feed with its routes, those that say the most first.</summary>
    private sealed class Line(Feed feed, Plumbing rig)
    {
        public Feed Feed => feed;

        public Route[] Routes { get; } =
        [
            .. rig
                .Routes.Where(route => ReferenceEquals(route.Feed, feed))
                .OrderByDescending(route => route.Outcome.Count),
        ];

        public Stretch? Open { get; set; }

        /// <summary>Whether the beginning of <see cref="Open"/> has been told.</summary>
        public bool IsTold { get; set; }
    }
}
