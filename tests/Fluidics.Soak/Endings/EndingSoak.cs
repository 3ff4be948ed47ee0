using System.Collections.Concurrent;

namespace Fluidics.Soak.Endings;

/// <summary>Plays endings, a few at a time, and counts how they came out.</summary>
internal sealed class EndingSoak(EndingOptions options)
{
    private const int LongestStory = 400;

    private readonly Lock _sync = new();
    private readonly ConcurrentDictionary<int, Ending> _playing = new();
    private readonly SortedDictionary<string, int> _acts = new(StringComparer.Ordinal);
    private int _begun;

    public int Played { get; private set; }

    public int Failed { get; private set; }

    /// <summary>How often each kind of thing was done.</summary>
    public IReadOnlyDictionary<string, int> Acts => _acts;

    /// <summary>
    /// For each family, how many devices had to be safe and were, and how many were reported instead.
    /// </summary>
    public SortedDictionary<DeviceType, (int Safe, int Reported)> Outcomes { get; } = [];

    /// <summary>How many endings had each breach, and the shortest story of one.</summary>
    public SortedDictionary<Breach, (int Count, List<string> Story)> Findings { get; } = [];

    public bool HasHung
    {
        get
        {
            lock (_sync)
            {
                return Findings.ContainsKey(Breach.Hang);
            }
        }
    }

    public bool HasPassed => Failed == 0;

    public void Run()
    {
        SharedDeviceState.Cancelling += Dawdle;
        try
        {
            Task.WaitAll(Enumerable.Range(0, options.Lanes).Select(_ => Workers.Start(PlayLane)));
        }
        finally
        {
            SharedDeviceState.Cancelling -= Dawdle;
        }
    }

    public void Write(TextWriter output)
    {
        foreach (var (breach, (count, story)) in Findings)
        {
            output.WriteLine($"{Environment.NewLine}{breach} in {count} endings. The shortest is {story[0]}");
            story.Skip(1).TakeLast(LongestStory).ToList().ForEach(output.WriteLine);
        }

        output.WriteLine($"{Environment.NewLine}Seed {options.Seed}: {Played:N0} endings, {Failed:N0} failed");
        output.WriteLine($"{"",-18}{"Safe",9}{"Reported",10}");
        foreach (var (family, (safe, reported)) in Outcomes)
        {
            output.WriteLine($"{family,-18}{safe,9:N0}{reported,10:N0}");
        }

        output.WriteLine(
            $"{Environment.NewLine}Acts: {string.Join(", ", _acts.Select(act => $"{act.Key} {act.Value:N0}"))}"
        );
        output.WriteLine($"Processor time: {Environment.CpuUsage.TotalTime.TotalSeconds:0} s");
        output.WriteLine(HasPassed ? "The endings passed." : "The endings FAILED.");
    }

    private void PlayLane()
    {
        // The threads of a hang cannot be ended, and each further one would cost the whole wait again.
        while (!HasHung && Interlocked.Increment(ref _begun) is var number && number <= options.Endings)
        {
            var ending = _playing[number] = new Ending(number, options);
            ending.Play(CollectNotices);
            _playing.TryRemove(number, out _);
            Count(number, ending);
        }
    }

    private void Dawdle(SharedDeviceState cancelled) =>
        _playing
            .Values.FirstOrDefault(ending => ending.Units.Any(unit => unit.Device.Link.Shared == cancelled))
            ?.Dawdle();

    // Another warning, such as that Waste has lasted too long, excuses no device.
    private static bool TellsOfFailedStop(string notice) =>
        notice.Contains("was not confirmed", StringComparison.Ordinal);

    private void CollectNotices()
    {
        lock (_sync)
        {
            foreach (var notice in Notices.Take().Where(TellsOfFailedStop))
            {
                foreach (var ending in _playing.Values)
                {
                    if (
                        ending.Units.FirstOrDefault(unit =>
                            notice.StartsWith($"{unit.Name} ", StringComparison.Ordinal)
                        ) is
                        { } unit
                    )
                    {
                        ending.Judge.Report(unit, notice);
                    }
                }
            }
        }
    }

    private void Count(int number, Ending ending)
    {
        var (judge, breaches) = (ending.Judge, ending.Judge.Breaches);
        lock (_sync)
        {
            foreach (var act in ending.Acts)
            {
                _acts[act] = _acts.GetValueOrDefault(act) + 1;
            }

            foreach (var unit in judge.FoundSafe.Union(judge.FoundReported))
            {
                var (safe, reported) = Outcomes.GetValueOrDefault(unit.Device.Type);
                Outcomes[unit.Device.Type] = judge.FoundReported.Contains(unit)
                    ? (safe, reported + 1)
                    : (safe + 1, reported);
            }

            foreach (var (breach, what) in breaches)
            {
                options.Progress?.Invoke($"{breach} in ending {number}: {what}");
                List<string> story = [$"ending {number}: {what}", .. ending.Timeline.Story()];
                var (count, shortest) = Findings.GetValueOrDefault(breach, (0, story));
                Findings[breach] = (count + 1, story.Count < shortest.Count ? story : shortest);
            }

            Failed += breaches.Count > 0 ? 1 : 0;
            if (++Played % Math.Max(1, options.Endings / 10) == 0)
            {
                options.Progress?.Invoke($"{Played:N0} endings, {Failed} failures");
            }
        }
    }
}
