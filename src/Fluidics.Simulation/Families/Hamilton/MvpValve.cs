using Fluidics.Hamilton;

namespace Fluidics.Simulation.Hamilton;

/// <summary>The valve and its drive. Position 1 is at 0 degrees, and the numbers rise clockwise.</summary>
internal sealed class MvpValve(SimulatedMvp unit)
{
    private int _from;
    private int _sweep;
    private TimeSpan _departure;

    public MvpValveType SwitchedType { get; set; } = MvpValveType.EightWay;

    public MvpValveType Type { get; set; } = MvpValveType.EightWay;

    public MvpValveCondition Condition { get; set; } = MvpValveCondition.NotInitialized;

    public MvpOutputSide Side { get; set; }

    public TimeSpan Arrival { get; private set; }

    private int Ports =>
        Type switch
        {
            MvpValveType.EightWay => 8,
            MvpValveType.SixWay => 6,
            MvpValveType.FourWay or MvpValveType.FourWayT => 4,
            _ => 3,
        };

    private int Spacing =>
        Type switch
        {
            MvpValveType.EightWay => 45,
            MvpValveType.SixWay => unit.SixWayPortsAre60Apart ? 60 : 45,
            MvpValveType.ThreeWayY => 120,
            _ => 90,
        };

    public int AngleAt(TimeSpan now)
    {
        var turned =
            now >= Arrival
                ? _sweep
                : (int)(_sweep * (now - _departure).TotalSeconds / (Arrival - _departure).TotalSeconds) / 3 * 3;
        return (_from + turned + 720) % 360;
    }

    public int? Position(TimeSpan now) =>
        now >= Arrival && AngleAt(now) is var angle && angle % Spacing == 0 && angle / Spacing < Ports
            ? (angle / Spacing) + 1
            : null;

    public int Logical(TimeSpan now) =>
        Position(now) is { } position
            ? Enumerable.Range(1, 6).FirstOrDefault(logical => PortOf((MvpLogicalPosition)logical) == position)
            : 0;

    /// <summary>Null where this valve has no such position.</summary>
    public int? AngleOf(MvpMove move)
    {
        var port = move.Target == MvpTarget.Logical ? PortOf((MvpLogicalPosition)move.Value) : move.Value;
        return move.Target == MvpTarget.Angle ? move.Value
            : port >= 1 && port <= Ports ? (port - 1) * Spacing
            : null;
    }

    public void Turn(TimeSpan now, int angle, MvpDirection direction)
    {
        var clockwise = (angle - AngleAt(now) + 360) % 360;
        var isClockwise =
            direction == MvpDirection.Clockwise
            || (direction == MvpDirection.Shortest && clockwise <= 180)
            || clockwise == 0;
        Sweep(now, isClockwise ? clockwise : clockwise - 360);
    }

    /// <summary>Looks for home, in the time of one whole turn.</summary>
    public void Home(TimeSpan now)
    {
        Sweep(now, 360 - AngleAt(now));
        Arrival = now + TimeSpan.FromMilliseconds(750);
    }

    /// <summary>Stops it dead.</summary>
    public void Freeze(TimeSpan now) => Sweep(now, 0);

    // 250 ms for 120 degrees (manual, appendix B).
    private void Sweep(TimeSpan now, int degrees) =>
        (_from, _sweep, _departure, Arrival) = (
            AngleAt(now),
            degrees,
            now,
            now + TimeSpan.FromTicks(Math.Abs(degrees) * 250 * TimeSpan.TicksPerMillisecond / 120)
        );

    /// <summary>
    /// The manual names the logical positions but does not place them; this layout is the simulator's own.
    /// </summary>
    private int PortOf(MvpLogicalPosition logical) =>
        logical switch
        {
            MvpLogicalPosition.Input => Side == MvpOutputSide.Right ? 1 : 2,
            MvpLogicalPosition.Output => Side == MvpOutputSide.Right ? 2 : 1,
            _ when Ports >= 6 => (int)logical,
            MvpLogicalPosition.Bypass => 3,
            MvpLogicalPosition.Extra => 4,
            _ => 0,
        };
}
