namespace Fluidics.Hamilton;

/// <summary>Where ports are and how long the way takes. The unit, not this, decides where a move ends.</summary>
internal static class MvpTravel
{
    public const int MaxPosition = 8;
    public const int MaxAngle = 351;
    public const int AngleStep = 3;

    public static TimeSpan FullTurn { get; } = Time(360);

    /// <summary>250 ms for 120 degrees (appendix B).</summary>
    public static TimeSpan Time(int degrees) => Durations.Seconds(degrees * 0.25 / 120);

    public static int Ports(MvpValveType type) =>
        type switch
        {
            MvpValveType.ThreeWayY or MvpValveType.ThreeWayDistribution => 3,
            MvpValveType.FourWay or MvpValveType.FourWayT => 4,
            MvpValveType.SixWay => 6,
            _ => MaxPosition,
        };

    /// <summary>The degrees between two ports.</summary>
    public static int Spacing(MvpValveType type) =>
        type switch
        {
            MvpValveType.ThreeWayY => 120,
            MvpValveType.EightWay or MvpValveType.SixWay => 45,
            _ => 90,
        };

    public static int Degrees(int from, int to, MvpDirection direction)
    {
        var clockwise = (((to - from) % 360) + 360) % 360;
        var counterclockwise = (360 - clockwise) % 360;
        return direction switch
        {
            MvpDirection.Clockwise => clockwise,
            MvpDirection.Counterclockwise => counterclockwise,
            _ => Math.Min(clockwise, counterclockwise),
        };
    }
}
