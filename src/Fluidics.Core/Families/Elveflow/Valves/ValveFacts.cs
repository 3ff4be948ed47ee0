namespace Fluidics.Elveflow;

/// <summary>How a unit's firmware numbers its valves, as far as it has shown since it last started.</summary>
internal sealed class ValveFacts
{
    public bool? IsFirstTopBit { get; set; }

    public int? FirstChannel { get; set; }
}
