namespace Fluidics.Hamilton;

/// <summary>The valves that the DIP switches tell apart (manual table 2-2).</summary>
public enum MvpValveModel
{
    Y3,
    T,
    Distribution3,
    Distribution4,
    Wash4,
    Distribution6,
    Distribution8,
}
