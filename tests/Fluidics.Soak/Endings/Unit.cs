using Fluidics.Simulation;

namespace Fluidics.Soak.Endings;

/// <summary>
/// One connected device, and how to tell from its simulator and from the manual's bytes what became of it.
/// </summary>
internal sealed class Unit(FluidDevice device, FluidSimulator line)
{
    public FluidDevice Device => device;

    public FluidSimulator Line => line;

    public string Name => device.Name;

    /// <summary>The unit that this one is reached through.</summary>
    public Unit? Router { get; init; }

    /// <summary>Whether its stops are tried for longer than any unplug lasts.</summary>
    public bool IsPatient => device.StopTimeout > TimeSpan.FromHours(1);

    /// <summary>
    /// Whether its driver gives a stop up after a fixed time. On a fast clock, a thread that stands still uses that up.
    /// </summary>
    public bool HasDeadlines { get; init; }

    /// <summary>What rows and plain changes do to it, each as an action and its value.</summary>
    public required string[] Actions { get; init; }

    /// <summary>Plain changes that no row can make.</summary>
    public Fluidics.Change[] OtherChanges { get; init; } = [];

    /// <summary>Whether a request on its line is for this unit.</summary>
    public required Func<byte[], bool> Hears { get; init; }

    /// <summary>Whether such a request can move something.</summary>
    public required Func<byte[], bool> IsWrite { get; init; }

    /// <summary>Whether nothing flows that should not. This also holds while a further stop is under way.</summary>
    public required Func<bool> IsHarmless { get; init; }

    /// <summary>Whether it rests in its safe state.</summary>
    public required Func<bool> IsSafe { get; init; }

    /// <summary>Whether it is in a state that no disconnect may leave it in.</summary>
    public Func<bool> IsDraining { get; init; } = () => false;

    /// <summary>Its true state, for the story of a failure.</summary>
    public required Func<string> State { get; init; }

    public Fluidics.Change Parse(string action) => Parse(device, action);

    public static Fluidics.Change Parse(FluidDevice device, string action)
    {
        var words = action.Split(' ', 2);
        return device.Link.Family.ParseAction(words[0], words.ElementAtOrDefault(1) ?? "", Labels.None);
    }
}
