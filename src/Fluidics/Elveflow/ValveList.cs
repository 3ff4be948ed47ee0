using Fluidics.Elveflow;

namespace Fluidics.Commands;

internal static class ValveList
{
    /// <summary>The valves that -Valve names, in the order given: numbers, ranges, and names from a rig file.</summary>
    public static int[] Read(Number[] given, ElveflowDevice device)
    {
        var valves = new List<int>();
        foreach (var item in given)
        {
            foreach (var valve in Read(item.ToString(), device))
            {
                if (!valves.Contains(valve))
                {
                    valves.Add(valve);
                }
            }
        }

        return [.. valves];
    }

    // A comma inside one value is refused, since '1,5' may as well be a decimal number.
    private static int[] Read(string text, ElveflowDevice device) =>
        Numbers.TryParseDigits(text, out var valve) ? [Require.Range(valve, 1, device.Valves.Count, "Valve")]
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
            .Valves.ToArray();
}
