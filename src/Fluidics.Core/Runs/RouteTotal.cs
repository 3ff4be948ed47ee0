namespace Fluidics.Runs;

/// <summary>What goes through one route in a whole run.</summary>
public sealed class RouteTotal
{
    private double? _microliters;

    internal RouteTotal(string route, string liquid) => (Route, Liquid) = (route, liquid);

    /// <summary>The pump's name for doses that are given with no route selected.</summary>
    public string Route { get; }

    public string Liquid { get; }

    public long Doses { get; private set; }

    /// <summary>Calculated from the rig's flows, not measured. Null where it gives none.</summary>
    public double? Microliters => _microliters is { } sum ? Math.Round(sum, 4) : null;

    public override string ToString() =>
        $"{Route}: {(Microliters is { } sum ? Volumes.Format(sum) : "no flow known")}"
        + (Doses == 0 ? "" : $" in {Doses} {(Doses == 1 ? "dose" : "doses")}");

    internal void Add(long doses, double? microliters)
    {
        Doses += doses;
        _microliters = microliters is null ? _microliters : (_microliters ?? 0) + microliters;
    }
}
