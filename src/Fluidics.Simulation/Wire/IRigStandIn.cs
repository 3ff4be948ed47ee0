namespace Fluidics.Simulation;

/// <summary>A simulated unit that needs fitting out before it can stand in for a rig's device.</summary>
internal interface IRigStandIn
{
    /// <summary>Plugs in what the wanted state takes for granted. Settings stay the factory's.</summary>
    void FitOut(WantedState wanted);
}
