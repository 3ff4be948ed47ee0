using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>The steps that select one liquid. Volumes are in microliters, and flows in microliters a minute.</summary>
/// <param name="Feed">Null in a rig that has none.</param>
/// <param name="Liquid">Its reservoir, which is its own name unless it shares one.</param>
internal sealed record Route(string Name, IReadOnlyList<RigStep> Steps, Feed? Feed, string Liquid)
{
    private static readonly string[] Keys = ["Steps", "Feed", "Flow", "Tube", "Available", "Liquid", "Note"];

    /// <summary>The states that hold while it is selected.</summary>
    public IReadOnlyList<DevicePart> Outcome { get; } = RigStep.Outcome(Steps);

    /// <summary>What flows through it at the feed's usual pace: its own Flow, or else the feed's.</summary>
    public double? Flow { get; private init; }

    public double? Tube { get; private init; }

    /// <summary>How much its reservoir holds.</summary>
    public double? Available { get; init; }

    /// <param name="feeds">By name. A feed that is too broken to use is null.</param>
    public static Route Read(
        DataEntry entry,
        StepReader steps,
        IReadOnlyDictionary<string, Feed?> feeds,
        DataProblems problems
    )
    {
        var table = entry.Value is DataTable ? problems.Table(entry.Value, Keys)! : null;
        var given = table is null ? entry.Value : problems.Required(table, "Steps");
        if (given is not null && (given is DataScalar { Kind: DataKind.Null } || !StepReader.IsFilled(given)))
        {
            problems.Add(
                given,
                "The route has no step. Give those that select its liquid, such as 'valve Position 2'."
            );
            given = null;
        }

        double? Volume(string key) => problems.Read<double?>(table?[key], text => Volumes.Parse(text, key));
        problems.Text(table?["Note"]);
        var feed = FindFeed(entry, table?["Feed"], feeds, problems);
        var liquid = problems.Text(table?["Liquid"])?.Trim() is [_, ..] name ? Printable.Of(name) : entry.Key;
        return new Route(entry.Key, steps.Steps(given), feed, liquid)
        {
            Flow = problems.Read<double?>(table?["Flow"], text => Volumes.ParseFlow(text, "Flow")) ?? feed?.Usual.Flow,
            Tube = Volume("Tube"),
            Available = Volume("Available"),
        };
    }

    private static Feed? FindFeed(
        DataEntry route,
        DataValue? named,
        IReadOnlyDictionary<string, Feed?> feeds,
        DataProblems problems
    )
    {
        var choices = feeds.Count == 0 ? "Add it under Feeds." : $"Give one of {string.Join(", ", feeds.Keys)}.";
        if (named is null && feeds.Count > 1)
        {
            problems.Add(route.Value, $"The rig has several feeds, so the route needs a Feed. {choices}");
        }

        return named is null
            ? feeds.Values.FirstOrDefault()
            : problems.Read(named, text =>
                feeds.TryGetValue(text.Trim(), out var feed)
                    ? feed
                    : throw Require.Invalid($"The rig has no feed {Require.Quote(text)}. {choices}")
            );
    }
}
