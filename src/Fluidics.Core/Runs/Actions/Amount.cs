using System.Text.RegularExpressions;

namespace Fluidics.Runs;

/// <summary>The value of a dose: <c>500 uL</c>, <c>30s</c>, <c>tube</c>, or one of those <c>at 5 mL/min</c>.</summary>
/// <param name="Time">Null for a volume.</param>
/// <param name="Microliters">Null for a time, and for the volume of the route's tube.</param>
/// <param name="Flow">In microliters a minute. Null for the usual one.</param>
internal sealed record Amount(TimeSpan? Time, double? Microliters, double? Flow)
{
    private static readonly Regex At = new(
        @"\s+at\s+|\s*@\s*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    );

    public static Amount Parse(string text)
    {
        var parts = At.Split(text.Trim(), 2);
        var flow = parts.Length > 1 ? Volumes.ParseFlow(parts[1], "The flow") : (double?)null;
        var size = parts[0];
        if (size.Equals("tube", StringComparison.OrdinalIgnoreCase))
        {
            return new Amount(null, null, flow);
        }

        if (Volumes.IsVolume(size))
        {
            return new Amount(null, Volumes.Parse(size, "The amount"), flow);
        }

        return Durations.IsDuration(size) && Durations.Parse(size, "The amount") is { Ticks: > 0 } time
            ? new Amount(time, null, flow)
            : throw Require.Invalid(
                $"The amount {Require.Quote(text)} is neither a volume nor a time above zero. "
                    + "Write it like '500 uL', '30s', '2 mL at 5 mL/min' or 'tube'."
            );
    }
}
