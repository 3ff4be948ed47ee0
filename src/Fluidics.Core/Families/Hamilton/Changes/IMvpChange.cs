namespace Fluidics.Hamilton;

/// <summary>A change that a <see cref="MvpForecast"/> can follow.</summary>
internal interface IMvpChange
{
    /// <summary>What the unit runs for it. Null if that is whatever its buffer holds.</summary>
    MvpEffects? Effects { get; }
}
