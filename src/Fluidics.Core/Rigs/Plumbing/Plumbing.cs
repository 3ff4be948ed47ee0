using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>How the bench of one rig file is plumbed: its feeds, routes, signals and interlocks.</summary>
internal sealed class Plumbing
{
    private static int _count;

    private Plumbing(string path) => Path = path;

    public static IReadOnlyList<string> Keys { get; } = ["Feeds", "Routes", "Signals", "Interlocks"];

    public string Path { get; }

    /// <summary>Higher for one that was read later.</summary>
    public int Serial { get; } = Interlocked.Increment(ref _count);

    /// <summary>What the file gives under <see cref="Keys"/>.</summary>
    public DataTable Source { get; private init; } = [];

    /// <summary>The same as text, to compare. It is empty for a rig without plumbing.</summary>
    public string Text => field ??= Source.Count == 0 ? "" : DataFile.Inline(Source);

    public IReadOnlyList<Feed> Feeds { get; private init; } = [];

    public IReadOnlyList<Route> Routes { get; private init; } = [];

    public IReadOnlyList<Signal> Signals { get; private init; } = [];

    /// <summary>Null for a rig without interlocks.</summary>
    public InterlockGuard? Guard { get; private set; }

    /// <summary>The devices that have been connected from this reading of the file.</summary>
    public RigMembers Members { get; } = new();

    public static Plumbing Read(
        DataTable source,
        DataTable entries,
        IReadOnlyList<RigDevice> devices,
        DataProblems problems
    )
    {
        DataTable Section(string key) => problems.Table(source[key]) ?? [];
        var steps = new StepReader(devices, entries, problems);
        var (routes, signals) = (Section("Routes"), Section("Signals"));
        var feeds = Section("Feeds")
            .ToDictionary(feed => feed.Key, feed => Feed.Read(feed, steps, problems), StringComparer.OrdinalIgnoreCase);
        CheckNames([("device", entries), ("route", routes), ("signal", signals)], problems);
        Interlock[] interlocks =
        [
            .. DataProblems
                .Items(source["Interlocks"])
                .Select(item => InterlockReader.Read(item, steps, devices, problems))
                .OfType<Interlock>(),
        ];
        var plumbing = new Plumbing(problems.Path)
        {
            Source = Keys.Aggregate(new DataTable(), (table, key) => table.With(key, source[key])),
            Feeds = [.. feeds.Values.OfType<Feed>()],
            Routes = ShareLiquids(
                [.. routes.Select(route => Route.Read(route, steps, feeds, problems))],
                routes,
                problems
            ),
            Signals = [.. signals.Select(signal => Signal.Read(signal, problems)).OfType<Signal>()],
        };
        plumbing.Guard = interlocks.Length == 0 ? null : new InterlockGuard(interlocks, plumbing.Members);
        return plumbing;
    }

    /// <summary>Devices, routes and signals all stand in the Device column, so they share one set of names.</summary>
    private static void CheckNames((string Kind, DataTable Table)[] sections, DataProblems problems)
    {
        foreach (var (kind, table) in sections)
        {
            foreach (var (name, _, place) in table)
            {
                if (name.Length == 0 || name != name.Trim() || name.Any(c => char.IsControl(c) || c is '*' or '?'))
                {
                    problems.Add(
                        place,
                        $"A {kind}'s name cannot be empty, hold a wildcard (* or ?) or have a space at either end. "
                            + "Rename it."
                    );
                }
                else if (sections.First(other => other.Table.Find(name) is not null).Kind is var first && first != kind)
                {
                    problems.Add(
                        place,
                        $"A {first} has this name too, and devices, routes and signals share one set. "
                            + $"Rename the {kind}."
                    );
                }
            }
        }
    }

    /// <summary>Gives every route of one liquid the amount that any of them states.</summary>
    private static Route[] ShareLiquids(Route[] routes, DataTable source, DataProblems problems)
    {
        var liquids = routes.ToLookup(route => route.Liquid, StringComparer.OrdinalIgnoreCase);
        return Array.ConvertAll(routes, route =>
        {
            var same = liquids[route.Liquid];
            var first = same.FirstOrDefault(other => other.Available is not null);
            if (route.Available is { } own && !Volumes.AreSame(own, first!.Available!.Value))
            {
                problems.Add(
                    ((DataTable)source[route.Name]!)["Available"]!,
                    $"{first.Name} has the same Liquid and another Available, and they draw on one reservoir. "
                        + "Give the amount once."
                );
            }

            return route with
            {
                Liquid = same.First().Liquid,
                Available = first?.Available,
            };
        });
    }
}
