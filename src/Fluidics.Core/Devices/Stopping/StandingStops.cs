namespace Fluidics;

/// <summary>The requests that stand for one unit, oldest first.</summary>
internal sealed class StandingStops
{
    private readonly List<StopRequest> _requests = [];

    /// <summary>Why the last request was given up. Null again once a stop or a change has been confirmed.</summary>
    public string? Failure { get; set; }

    /// <summary>What the last stop could not reach or had to leave behind, although it did not fail.</summary>
    public string? Caveat { get; set; }

    /// <summary>What keeps the unit from counting as healthy, if anything does.</summary>
    public string? Doubt =>
        Failure ?? Find(request => request.Goal.KeepsChangesOut && request.Failure is not null)?.Describe();

    public void Add(StopRequest request)
    {
        lock (_requests)
        {
            _requests.Add(request);
        }
    }

    public void Remove(StopRequest request)
    {
        lock (_requests)
        {
            _requests.Remove(request);
        }
    }

    public StopRequest? Find(Predicate<StopRequest> fits)
    {
        lock (_requests)
        {
            return _requests.Find(fits);
        }
    }
}
