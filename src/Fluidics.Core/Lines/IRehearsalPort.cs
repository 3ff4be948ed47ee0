namespace Fluidics.Lines;

/// <summary>A port with simulated units behind it, where a wait for the outside world would never end.</summary>
internal interface IRehearsalPort
{
    /// <summary>
    /// Whether the units stand in for real ones, or their time skips. Then nobody works their inputs.
    /// </summary>
    bool IsRehearsing { get; }

    /// <summary>Gives a unit the signal that it is waiting for, if it is waiting for one.</summary>
    /// <returns>False if its work would still never end.</returns>
    bool HelpAlong(int? address);
}
