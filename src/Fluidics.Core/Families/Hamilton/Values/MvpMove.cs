namespace Fluidics.Hamilton;

internal enum MvpTarget
{
    Position,
    Logical,
    Angle,
}

/// <summary>One turn of the valve (manual 6.1.2).</summary>
internal sealed record MvpMove(MvpTarget Target, int Value, MvpDirection Direction)
{
    private static readonly MvpDirection[] Directions =
    [
        MvpDirection.Clockwise,
        MvpDirection.Counterclockwise,
        MvpDirection.Shortest,
    ];

    public string Command =>
        "h"
        + Numbers.Format(
            Value
                + Target switch
                {
                    MvpTarget.Logical => 23000,
                    MvpTarget.Position => 24000 + (1000 * Array.IndexOf(Directions, Direction)),
                    _ => 27000 + (1000 * Array.IndexOf(Directions, Direction)),
                }
        )
        + "R";

    /// <summary>The query that shows whether the valve got there.</summary>
    public MvpQuery ReadBack =>
        Target switch
        {
            MvpTarget.Position => MvpQuery.Position,
            MvpTarget.Logical => MvpQuery.Logical,
            _ => MvpQuery.Angle,
        };

    public static MvpMove ToPosition(int position, MvpDirection direction) =>
        new(
            MvpTarget.Position,
            Require.Range(position, 1, MvpTravel.MaxPosition, "Position"),
            Require.Defined(direction, "Direction")
        );

    public static MvpMove ToLogical(MvpLogicalPosition position) =>
        Require.Defined(position, "Logical") == MvpLogicalPosition.None
            ? throw Require.Invalid(
                "Logical None is no place to move to. Give Input, Output, Wash, Return, Bypass or Extra."
            )
            : new(MvpTarget.Logical, (int)position, MvpDirection.Shortest);

    public static MvpMove ToAngle(int angle, MvpDirection direction) =>
        Require.Range(angle, 0, MvpTravel.MaxAngle, "Angle") % MvpTravel.AngleStep == 0
            ? new(MvpTarget.Angle, angle, Require.Defined(direction, "Direction"))
            : throw Require.Invalid(
                $"Angle {angle} is not a multiple of 3 degrees, the valve's step. "
                    + $"Give {angle / 3 * 3} or {(angle / 3 * 3) + 3}."
            );

    /// <summary>
    /// The move that the operand of an h command stands for, whether in range or not; null if it is no move.
    /// </summary>
    public static MvpMove? OfFactor(int operand) =>
        (operand / 1000) switch
        {
            23 => new(MvpTarget.Logical, operand % 1000, MvpDirection.Shortest),
            >= 24 and <= 26 => new(MvpTarget.Position, operand % 1000, Directions[(operand / 1000) - 24]),
            >= 27 and <= 29 => new(MvpTarget.Angle, operand % 1000, Directions[(operand / 1000) - 27]),
            _ => null,
        };

    /// <summary>Words for a value of <see cref="ReadBack"/>.</summary>
    public string Place(int value) =>
        (Target, value) switch
        {
            (MvpTarget.Angle, _) => $"{value} degrees",
            (MvpTarget.Position, 0) => "no numbered position",
            (MvpTarget.Position, _) => $"position {value}",
            (_, 0) => "no logical position",
            _ => $"the {(MvpLogicalPosition)value} position",
        };

    public override string ToString() =>
        Place(Value) + (Direction == MvpDirection.Shortest ? "" : ", " + Direction.ToString().ToLowerInvariant());
}
