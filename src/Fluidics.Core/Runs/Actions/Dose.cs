using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>How one amount is given: by which feed, at which pace and for how long.</summary>
/// <param name="Name">The route, or the pump where the row names none.</param>
/// <param name="Flow">In microliters a minute. Null where the rig gives none.</param>
/// <param name="Microliters">Null for an amount that was given as a time.</param>
internal sealed record Dose(
    string Name,
    Route? Route,
    Feed Feed,
    Pace Pace,
    double? Flow,
    TimeSpan Time,
    double? Microliters
)
{
    /// <param name="route">Null for a dose by a pump alone.</param>
    public static Dose For(string name, Route? route, Feed feed, Amount amount)
    {
        var (pace, flow) = (feed.Usual, route is null ? feed.Usual.Flow : route.Flow);
        if (amount.Flow is { } wanted && !(flow is { } usual && Volumes.AreSame(usual, wanted)))
        {
            pace = feed.Speeds.FirstOrDefault(speed => Volumes.AreSame(speed.Flow!.Value, wanted))
                ?? throw NoSuchSpeed(name, wanted, feed.Speeds.Select(speed => speed.Flow).Prepend(flow));
            flow = wanted;
        }

        if (amount.Time is { } time)
        {
            return new Dose(name, route, feed, pace, flow, time, null);
        }

        var volume = amount.Microliters
            ?? route?.Tube
            ?? throw Require.Invalid($"{name} has no Tube volume. Give a route one in the rig, or write the volume.");
        return flow is { } known
            ? new Dose(name, route, feed, pace, flow, Volumes.TimeFor(volume, known), volume)
            : throw Require.Invalid(
                $"A volume is calculated from a Flow, and the rig gives none for {name}. "
                    + "Measure it and add Flow to the feed, or give a time, such as 30s."
            );
    }

    private static FluidException NoSuchSpeed(string name, double wanted, IEnumerable<double?> flows)
    {
        var known = string.Join(", ", flows.OfType<double>().Select(Volumes.FormatFlow));
        return Require.Invalid(
            $"The rig does not say how {name} reaches {Volumes.FormatFlow(wanted)}. "
                + $"Add that to the Speeds of its feed{(known.Length > 0 ? $", or use {known}" : "")}."
        );
    }
}
