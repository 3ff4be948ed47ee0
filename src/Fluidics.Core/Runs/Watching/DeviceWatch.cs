using Fluidics.Timing;

namespace Fluidics.Runs;

/// <summary>Samples devices in rounds on a fixed grid. It keeps only each device's last sample.</summary>
internal sealed class DeviceWatch(Clock clock, TimeSpan interval)
{
    private readonly PerPortScheduler _scheduler = new();

    public TimeSpan? Duration { get; init; }

    /// <summary>How many rounds.</summary>
    public int? Count { get; init; }

    public bool ChangesOnly { get; init; }

    /// <summary>Ends early only when every device has been disconnected.</summary>
    public IEnumerable<FluidSample> Samples(IEnumerable<FluidDevice> devices, CancellationToken cancel)
    {
        var (watched, last, start) = (
            devices.Distinct().ToList(),
            new Dictionary<FluidDevice, FluidSample>(),
            clock.Now
        );
        for (long round = 1, tick = 0; ; round++)
        {
            var samples = Round(watched, start, cancel);
            foreach (var device in watched)
            {
                var sample = samples[device];
                if (!ChangesOnly || !last.TryGetValue(device, out var before) || IsChange(before, sample))
                {
                    yield return sample;
                }

                last[device] = sample;
            }

            watched.RemoveAll(device =>
                device.State == DeviceState.Closed && samples[device].Error == FluidError.DeviceNotFound
            );
            if (watched.Count == 0 || round >= Count)
            {
                yield break;
            }

            // Rounds that were missed are skipped: a burst of them would tell nothing.
            tick = Math.Max(tick + 1, ((clock.Now - start).Ticks + interval.Ticks - 1) / interval.Ticks);
            var due = TimeSpan.FromTicks(tick * interval.Ticks);
            clock.Sleep(Durations.Max(start + Durations.Min(due, Duration ?? due) - clock.Now, TimeSpan.Zero), cancel);
            if (due >= Duration)
            {
                yield break;
            }
        }
    }

    // The words of a failure vary from try to try, with the bytes heard.
    private static bool IsChange(FluidSample before, FluidSample now) =>
        before.Error != now.Error
        || before.IsHealthy != now.IsHealthy
        || (now.Error is null && before.Summary != now.Summary);

    private Dictionary<FluidDevice, FluidSample> Round(
        List<FluidDevice> devices,
        TimeSpan start,
        CancellationToken cancel
    )
    {
        var asked = devices.ToDictionary(
            device => device,
            device => _scheduler.Start(device.Link.Bus, () => Sample(device, start, cancel))
        );
        return asked.ToDictionary(entry => entry.Key, entry => PerPortScheduler.Await(entry.Value, cancel));
    }

    private FluidSample Sample(FluidDevice device, TimeSpan start, CancellationToken cancel)
    {
        (FluidStatus? Status, FluidException? Error) answer = default;
        try
        {
            answer.Status = device.RetryAfterStop(() => device.GetSummary(cancel), cancel);
        }
        catch (FluidException error)
        {
            answer.Error = error;
        }

        return new FluidSample(device, clock.UtcNow.ToLocalTime(), clock.Now - start, answer.Status, answer.Error);
    }
}
