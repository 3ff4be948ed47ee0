using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>One look at a listed run, by a shell that waits for it to do what it was asked.</summary>
/// <param name="Run">Null if its status cannot be read just now.</param>
/// <param name="HasHeard">Whether it has shown, now or earlier, that it knows of the request.</param>
internal readonly record struct RunLook(FluidRun? Run, bool HasHeard, bool IsOverdue)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    /// <summary>How long a run may take to show that it has heard. One that does not is standing still.</summary>
    private static readonly TimeSpan HearingTime = TimeSpan.FromSeconds(10);

    /// <summary>Looks again and again, for as long as the run is alive.</summary>
    /// <param name="timeout">Null to give a run that has heard all the time that it needs.</param>
    /// <param name="tick">Called between the looks.</param>
    public static IEnumerable<RunLook> Each(
        RunFiles files,
        Func<FluidRun, bool> showsHeard,
        TimeSpan? timeout,
        Action tick,
        CancellationToken cancel
    )
    {
        var (clock, hasHeard) = (Clock.System, false);
        for (var began = clock.Now; files.IsAlive; clock.Sleep(Poll, cancel))
        {
            var run = RunFiles.Read(files.Status) is { } text ? FluidRun.Parse(files, text) : null;
            hasHeard |= run is not null && showsHeard(run);
            var patience = timeout ?? (hasHeard ? TimeSpan.MaxValue : HearingTime);
            yield return new RunLook(run, hasHeard, clock.Now - began >= patience);
            tick();
        }
    }
}
