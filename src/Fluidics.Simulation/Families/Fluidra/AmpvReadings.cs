namespace Fluidics.Simulation.Fluidra;

/// <summary>When a new address or line setting takes hold.</summary>
public enum AmpvChangeMoment
{
    AfterReply,

    /// <summary>The reply already comes from the new address, or at the new speed.</summary>
    BeforeReply,

    /// <summary>Two seconds after the reply.</summary>
    AfterDelay,
    AfterPowerCycle,
}

/// <summary>What a four-port valve does with a request for Closed or Circulation.</summary>
public enum AmpvMissingPort
{
    /// <summary>It stays in the request register.</summary>
    Keep,
    Drop,

    /// <summary>Exception 2.</summary>
    Refuse,
}

/// <summary>Another product that answers in the place of a valve, with the same identity registers.</summary>
public enum AmpvSibling
{
    None,

    /// <summary>A salt chlorinator that refuses the registers that it lacks.</summary>
    Chlorinator,

    /// <summary>A salt chlorinator that reads the registers that it lacks as 0, and takes any write.</summary>
    ChlorinatorWithoutHoles,
}
