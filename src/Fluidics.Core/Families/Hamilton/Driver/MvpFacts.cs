using System.Collections.Concurrent;

namespace Fluidics.Hamilton;

/// <summary>
/// What has been learned about one unit's valve since the unit last started. It only times the polls.
/// </summary>
internal sealed class MvpFacts
{
    public MvpValveType? ValveType { get; set; }

    /// <summary>Whether a six-way valve was seen to have its ports 60 degrees apart.</summary>
    public bool HasWidePorts { get; set; }

    /// <summary>The angle at which each logical position was found.</summary>
    public ConcurrentDictionary<int, int> LogicalAngles { get; } = new();
}
