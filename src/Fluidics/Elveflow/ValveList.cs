using Fluidics.Elveflow;

namespace Fluidics.Commands;

internal static class ValveList
{
    /// <summary>The valves that -Valve names, in the order given: numbers, ranges, and names from a rig file.</summary>
    public static int[] Read(Number[] given, ElveflowDevice device) =>
        given is [var only] && Numbers.TryParseDigits(only.ToString(), out var valve)
            ? [Checked(valve, device)]
            : [.. given.SelectMany(item => Read(item.ToString(), device)).Distinct()];

    private static int Checked(int valve, ElveflowDevice device) =>
        Require.Range(valve, 1, device.Valves.Count, "Valve");

    // A comma inside one value is refused, since '1,5' may as well be a decimal number.
    private static IEnumerable<int> Read(string text, ElveflowDevice device) =>
        Numbers.TryParseDigits(text, out var valve) ? [Checked(valve, device)]
        : device.Labels.Find(text) is null && text.Replace("..", "-").IndexOfAny([',', '.']) >= 0
            ? throw Require.Invalid(
                $"Valve {Require.Quote(text)} is not a whole number. "
                    + "Give several valves as a list without quotes, such as 1,4."
            )
        : ValveSet
            .Parse(
                device.Labels.Find(text) is null ? text.Replace("..", "-") : text,
                device.Valves.Count,
                device.Labels
            )
            .Valves;
}
