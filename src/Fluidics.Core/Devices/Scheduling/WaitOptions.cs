namespace Fluidics;

/// <summary>How a move is waited for.</summary>
public sealed class WaitOptions
{
    /// <summary>Return once the device has accepted the move.</summary>
    public bool NoWait { get; set; }

    /// <summary>The longest wait. By default it comes from the move.</summary>
    public TimeSpan? Timeout { get; set; }

    /// <summary>Called on the waiting thread.</summary>
    public Action<WaitProgress>? Progress { get; set; }
}

/// <summary>How far a wait has come.</summary>
public sealed class WaitProgress
{
    internal WaitProgress(string status, TimeSpan elapsed, TimeSpan? expected) =>
        (Status, Elapsed, Expected) = (status, elapsed, expected);

    public string Status { get; }

    public TimeSpan Elapsed { get; }

    /// <summary>How long the whole wait should take, where that is known.</summary>
    public TimeSpan? Expected { get; }
}
