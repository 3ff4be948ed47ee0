namespace Fluidics.Hamilton;

/// <summary>The error code of the status byte (manual 4.2.2). A code that the manual lacks stays a number.</summary>
public enum MvpError
{
    None = 0,
    InitializationError = 1,
    InvalidCommand = 2,
    InvalidOperand = 3,
    InvalidSequence = 4,
    EepromFailure = 6,
    ValveOverload = 10,
    Busy = 15,
}

public enum MvpDirection
{
    Shortest,
    Clockwise,
    Counterclockwise,
}

/// <summary>Where the output port is, seen from the front (manual 5.2).</summary>
public enum MvpOutputSide
{
    Right,
    Left,
}

/// <summary>A position by its purpose (manual 6.2.1).</summary>
public enum MvpLogicalPosition
{
    None,
    Input,
    Output,
    Wash,
    Return,
    Bypass,
    Extra,
}

/// <summary>The valve that the unit is set up for (manual 6.1.2).</summary>
public enum MvpValveType
{
    ThreeWayY = 0,
    FourWayT = 1,
    ThreeWayDistribution = 2,
    EightWay = 3,
    FourWay = 4,
    SixWay = 6,
}

/// <summary>
/// The units that share a broadcast address with a given one (manual 4.2.1). The value is their number.
/// </summary>
public enum MvpBroadcast
{
    Pair = 2,
    Quad = 4,
    All = 16,
}

public enum MvpState
{
    Off,
    On,
}

/// <summary>The answer to <c>?20000</c> (manual 6.2.1, table F-2).</summary>
[Flags]
internal enum MvpValveCondition
{
    None = 0,
    NotInitialized = 1,
    InitializationError = 2,
    Stalled = 4,
    PositioningError = 8,
    Disabled = 16,
    Busy = 32,
}
