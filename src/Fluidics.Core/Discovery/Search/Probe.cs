using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>One guess at what is on a port.</summary>
/// <param name="IsFirst">Whether this is the likeliest address of its family.</param>
internal sealed record Probe(DeviceFamily Family, LineSettings Line, int? Address, bool IsFirst)
{
    /// <summary>The family and the address, for messages.</summary>
    public string Unit =>
        Address is { } address ? $"{Family.Title} at {Family.Addresses!.Name} {address}" : Family.Title;

    /// <summary>
    /// Every guess for a port, the likeliest first: as from the factory, then readdressed, then on other line settings.
    /// </summary>
    /// <param name="fixedLine">The line, where the search cannot change it.</param>
    public static Probe[] Plan(IEnumerable<SearchTarget> targets, bool hasParity, LineSettings? fixedLine)
    {
        var guesses =
            from target in targets
            from line in (
                fixedLine is null ? target.Lines.Select(line => Fit(line, hasParity)).Distinct() : [fixedLine]
            ).Select((settings, index) => (Settings: settings, Index: index))
            from address in target.Addresses
            let isFirst = address == target.Addresses[0]
            orderby line.Index > 0, !isFirst, line.Index
            select new Probe(target.Family, line.Settings, address, isFirst);
        return [.. guesses];
    }

    public static LineSettings Fit(LineSettings line, bool hasParity) =>
        hasParity ? line : line with { Parity = LineParity.None };
}
