using System.Collections;
using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>Finds running simulators by object, name, port, wildcard, or a device that is connected to one.</summary>
internal static class SimulatorLookup
{
    public static FluidSimulator[] Find(PSObject?[]? given, bool isBound) =>
        isBound
            ? [.. (given ?? [null]).SelectMany(TypedText.Items).SelectMany(Find).Distinct()]
            : Simulators.All switch
            {
                [var only] => [only],
                _ => throw NotFound("Name the simulator."),
            };

    private static IEnumerable<FluidSimulator> Find(object? item)
    {
        switch (TypedText.Unwrap(item))
        {
            case FluidSimulator simulator:
                return [simulator];
            case FluidDevice device:
                return
                [
                    Behind(device) ?? throw NotFound($"{device.Name} is not connected to a simulator of this process."),
                ];
            case string text when text.Trim().Length > 0:
                var isPattern = text.IndexOfAny(['*', '?']) >= 0 && !text.Contains('[');
                var named = Array.FindAll(Simulators.All, candidate =>
                    candidate.Port == text
                    || (
                        isPattern
                            ? new WildcardPattern(text, WildcardOptions.IgnoreCase).IsMatch(candidate.Name)
                            : candidate.Name.Equals(text, StringComparison.OrdinalIgnoreCase)
                    )
                );
                return named.Length > 0 || isPattern ? named
                    : DeviceRegistry.Named(text) is [var connected] ? Find(connected)
                    : throw NotFound($"No simulator is named {Require.Quote(text)}.");
            default:
                throw Require.Invalid(
                    "Simulator is empty, $null or of the wrong kind. "
                        + "Give a simulator, its name, or a device that is connected to one."
                );
        }
    }

    private static FluidSimulator? Behind(FluidDevice device) =>
        Simulators.Of(device) ?? Array.Find(Simulators.All, simulator => simulator.Port == device.Port);

    private static FluidException NotFound(string reason) =>
        new(
            FluidError.DeviceNotFound,
            $"{reason} "
                + (
                    Simulators.All is [_, ..] all
                        ? $"Running are {string.Join(", ", all.AsEnumerable())}."
                        : "None is running: start one with Start-FluidSimulator."
                )
        );
}

internal sealed class SimulatorCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        Simulators.All.Select(simulator => (simulator.Name, $"{simulator.Type} on {simulator.Port}"));
}
