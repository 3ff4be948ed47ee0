namespace Fluidics.Commands;

/// <summary>A checked change to one device, yet to be approved and sent.</summary>
/// <param name="Description">What -WhatIf shows, such as "Turn valves 1, 4 on". It holds every value: changes that read the same count as the same.</param>
internal sealed record Change(string Description, Action Run)
{
    /// <summary>Why the user is asked first, as a sentence.</summary>
    public string? Danger { get; init; }

    /// <summary>Written before it runs.</summary>
    public string? Warning { get; init; }

    /// <summary>The output after it has run: an object, a list, or null for none. By default, the device.</summary>
    public Func<object?>? Report { get; init; }

    /// <summary>For a raw command that turns out only to read: it runs under -WhatIf too, and as often as it is piped.</summary>
    public bool IsQuery { get; init; }
}
