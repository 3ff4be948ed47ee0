using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>What a search looks for. What is left empty means the usual.</summary>
internal sealed class SearchOptions
{
    public IReadOnlyList<DeviceType> Types { get; init; } = [];

    /// <summary>As the user sees them on the units. Each family tries those that it can have.</summary>
    public IReadOnlyList<string> Addresses { get; init; } = [];

    public WireProtocol? Protocol { get; init; }

    /// <summary>The only rate to try, as a connection would give it.</summary>
    public int? BaudRate { get; init; }

    /// <summary>How long each probe waits for a reply.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Goes on through every line setting after a device has answered on one.</summary>
    public bool IsExhaustive { get; init; }

    /// <summary>
    /// Checks the options, and gives each family to look for with its addresses, the likeliest first.
    /// </summary>
    public IReadOnlyList<SearchTarget> Targets()
    {
        Require.Range(
            Timeout ?? TimeSpan.FromSeconds(1),
            TimeSpan.FromMilliseconds(1),
            TimeSpan.FromMinutes(1),
            "Timeout"
        );
        var named = Types.Distinct().Select(DeviceFamily.Of).ToArray();
        var families = DeviceFamily
            .All.Where(family =>
                named.Length > 0
                    ? named.Contains(family)
                    : Protocol is not { } protocol || family.Protocols.Contains(protocol)
            )
            .ToArray();
        if (Addresses.FirstOrDefault(text => families.All(family => Read(family, text) is null)) is { } unfit)
        {
            var ranges = families.Select(family =>
                family.Addresses is { } range
                    ? $"the {family.Title} takes {range.Min} to {range.Max}"
                    : $"the {family.Title} has none"
            );
            throw Require.Invalid(
                $"Address {Require.Quote(unfit)} fits no device that is searched for: {string.Join(", ", ranges)}."
            );
        }

        return [.. families.Select(family => new SearchTarget(family, Lines(family), AddressesOf(family)))];
    }

    private static int? Read(DeviceFamily family, string text)
    {
        try
        {
            return family.ParseAddress(text);
        }
        catch (FluidException)
        {
            return null;
        }
    }

    private LineSettings[] Lines(DeviceFamily family)
    {
        // A protocol with a line of its own, such as CAN through an adapter, is not spoken at the family's other
        // settings.
        var usual = family.LineFor(
            family.Complete(new ConnectionOptions(family.Type) { Protocol = Protocol, BaudRate = BaudRate })
        );
        LineSettings[] lines =
        [
            .. family.Lines.Select(line => line with { BaudRate = BaudRate ?? line.BaudRate }).Distinct(),
        ];
        return lines.Contains(usual) ? lines : [usual];
    }

    private int?[] AddressesOf(DeviceFamily family)
    {
        if (family.Addresses is not { } range)
        {
            return [null];
        }

        var addresses =
            Addresses.Count == 0
                ? family.UsualAddresses.Cast<int?>().DefaultIfEmpty(range.Default)
                : Addresses.Select(text => Read(family, text)).Where(address => address is not null);

        // The general call comes last: it is needless, and would list a unit twice, once one has answered to its own
        // address.
        return
        [
            .. addresses
                .Distinct()
                .OrderBy(address =>
                    address == family.GeneralCall ? 2
                    : address == range.Default ? 0
                    : 1
                ),
        ];
    }
}

/// <summary>One family's part in a search. Both lists start with the likeliest.</summary>
internal sealed record SearchTarget(
    DeviceFamily Family,
    IReadOnlyList<LineSettings> Lines,
    IReadOnlyList<int?> Addresses
);
