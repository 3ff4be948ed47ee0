namespace Fluidics.Soak.Endings;

internal sealed record EndingOptions(int Endings, int Seed)
{
    /// <summary>How many endings are played side by side. Each spends most of its time waiting.</summary>
    public int Lanes { get; init; } = 4;

    /// <summary>
    /// An ending takes a fraction of a second, so only a deadlock or an endless loop takes this long.
    /// </summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(2);

    public Action<string>? Progress { get; init; }

    /// <summary>For showing that the soak can fail: takes the place of <see cref="FluidDevice.Stop"/>.</summary>
    public Action<FluidDevice, WaitOptions, CancellationToken>? SpoilStop { get; init; }
}
