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
