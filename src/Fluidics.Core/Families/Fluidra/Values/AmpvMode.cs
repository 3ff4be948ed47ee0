namespace Fluidics.Fluidra;

/// <summary>Where the valve stands, by the codes of its status register (manual 8.1.1).</summary>
public enum AmpvMode
{
    Closed,
    Filtration,
    Waste,
    Circulation,
    Backwash,
    Rinse,
    InTransit,
}

/// <summary>What the valve does when the bus has been silent for the watchdog time (manual 7.5.2).</summary>
public enum AmpvWatchdogAction
{
    Closed,
    Filtration,
    Waste,
    Circulation,
    Backwash,
    Rinse,

    /// <summary>Resets the valve's communication bridge, and moves nothing.</summary>
    Reset = 0x100,
}

/// <summary>Who switches the pump relay (manual 8.2.5).</summary>
public enum AmpvPumpState
{
    /// <summary>Manual mode, relay off.</summary>
    Off,

    /// <summary>Manual mode, relay on.</summary>
    On,

    /// <summary>The valve switches the relay itself.</summary>
    Automatic,
}
