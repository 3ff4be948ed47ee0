using Fluidics.Timing;

namespace Fluidics;

/// <summary>The pace, the progress and the deadline of one polling loop.</summary>
/// <param name="expected">How long it should take, where that is known.</param>
/// <param name="defaultTimeout">The bound when the user gives none; null to wait for ever.</param>
internal sealed class PollLoop(Clock clock, WaitOptions? options, TimeSpan? expected, TimeSpan? defaultTimeout)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(500);
    private readonly TimeSpan _start = clock.Now;
    private bool _wasLastPoll;

    public TimeSpan Elapsed => clock.Now - _start;

    public TimeSpan? Timeout { get; } = options?.Timeout ?? defaultTimeout;

    /// <summary>
    /// Sleeps until the next poll. Returns false once a poll has been made at or after the deadline, so that a
    /// stalled thread never times out a move that has ended.
    /// </summary>
    public bool Next(TimeSpan pause, string status, CancellationToken cancel)
    {
        if (_wasLastPoll)
        {
            return false;
        }

        var until = Durations.Min(Elapsed + pause, Timeout ?? TimeSpan.MaxValue);
        do
        {
            var progress = options?.Progress;
            progress?.Invoke(new WaitProgress(status, Elapsed, expected));
            clock.Sleep(progress is null ? until - Elapsed : Durations.Min(until - Elapsed, ProgressInterval), cancel);
        } while (Elapsed < until);

        _wasLastPoll = Elapsed >= Timeout;
        return true;
    }
}
