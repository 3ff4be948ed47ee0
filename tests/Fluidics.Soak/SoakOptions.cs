using Fluidics.Simulation;

namespace Fluidics.Soak;

internal sealed record SoakOptions(int Operations, int Seed)
{
    /// <summary>Part of the name of the stations to run.</summary>
    public string Only { get; init; } = "";

    public Action<string>? Progress { get; init; }

    /// <summary>
    /// The bytes that the process holds, once its notices have been taken as a cmdlet would take them.
    /// </summary>
    public Func<long> Memory { get; init; } =
        () =>
        {
            Notices.Take();
            return GC.GetTotalMemory(forceFullCollection: true);
        };

    /// <summary>For showing that the soak can fail: spoils each connection's options.</summary>
    public Action<ConnectionOptions>? SpoilConnection { get; init; }

    /// <summary>For the same: runs after each request has reached the units.</summary>
    public Action<FluidSimulator, byte[]>? SpoilWire { get; init; }
}
