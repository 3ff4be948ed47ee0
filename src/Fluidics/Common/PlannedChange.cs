namespace Fluidics.Commands;

/// <summary>
/// A change that a cmdlet has checked, with what the cmdlet adds to it: how it waits, and what it writes.
/// </summary>
internal sealed record PlannedChange(Change Change)
{
    /// <summary>Plans a <see cref="DriverCall"/>.</summary>
    public PlannedChange(
        string description,
        Action call,
        string? danger = null,
        string? warning = null,
        bool isSetting = false
    )
        : this(new DriverCall(description, _ => call(), danger, warning, isSetting)) { }

    public WaitOptions? Wait { get; init; }

    /// <summary>The output after it has run: an object, a list, or null for none. By default, the device.</summary>
    public Func<object?>? Report { get; init; }

    /// <summary>
    /// For a raw command that turns out only to read: it runs under -WhatIf too, and as often as it is piped.
    /// </summary>
    public bool IsQuery { get; init; }
}
