using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>A route of a connected rig, and whether its valves stand so now.</summary>
public sealed class FluidRoute
{
    private readonly Route _route;

    private FluidRoute(Route route, bool? isSelected) => (_route, IsSelected) = (route, isSelected);

    public string Name => _route.Name;

    public ValueList<string> Steps => new(_route.Steps.Select(step => step.Text));

    /// <summary>Whether the devices show all that its steps set. Null if one of them could not be read.</summary>
    public bool? IsSelected { get; }

    public string Liquid => _route.Liquid;

    public string? Feed => _route.Feed?.Name;

    /// <summary>The rig's calibration, from which volumes are calculated.</summary>
    public double? MicrolitersPerMinute => _route.Flow;

    public double? TubeMicroliters => _route.Tube;

    /// <summary>What the rig says that the reservoir holds. Nothing counts it down.</summary>
    public double? AvailableMicroliters => _route.Available;

    public override string ToString() => Name;

    /// <summary>Reads each device of these routes once.</summary>
    /// <param name="failed">Takes the error of each device that could not be read.</param>
    internal static List<FluidRoute> Read(
        IReadOnlyList<Route> routes,
        Plumbing rig,
        Action<FluidException> failed,
        CancellationToken cancel
    )
    {
        var parts = routes.SelectMany(route => route.Outcome).Select(part => (part.Device, part.State.Part)).ToList();
        var survey = new PartSurvey(parts, name => rig.Members[name], cancel);
        bool? Shows(DevicePart part) =>
            survey.At(part.Device, part.State.Part) is { } found
                ? rig.Members[part.Device]?.Link.Family.Parts.Meets(found, part.State)
            : rig.Members[part.Device] is null || survey.FailureOf(part.Device) is not null ? null
            : false;
        List<FluidRoute> read =
        [
            .. routes.Select(route => new FluidRoute(
                route,
                route.Outcome.Aggregate((bool?)true, (all, part) => all & Shows(part))
            )),
        ];
        parts
            .Select(part => survey.FailureOf(part.Device))
            .OfType<FluidException>()
            .Distinct()
            .ToList()
            .ForEach(failed);
        return read;
    }
}
