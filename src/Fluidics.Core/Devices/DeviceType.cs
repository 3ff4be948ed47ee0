namespace Fluidics;

public enum DeviceType
{
    ValveHub,
    ControlCenter,
    Mvp,
    Ampv,
    Xavitech,
}

public enum DeviceState
{
    Connected,

    /// <summary>The port went away. The next call reopens it and checks who answers.</summary>
    Lost,
    Closed,
}

/// <summary>The wire protocol, for a device that speaks several.</summary>
public enum WireProtocol
{
    Standard,
    Terminal,
    Can,
}
