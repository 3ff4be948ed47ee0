using Fluidics.Elveflow;
using Fluidics.Runs;
using Fluidics.Timing;

namespace Fluidics.Tests.Runs;

public sealed class WatchTests : IDisposable
{
    private readonly RunBench _bench = new();
    private readonly VirtualClock _clock = VirtualClock.Skipping();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Rounds_keep_to_the_grid_and_skip_what_they_miss()
    {
        var seen = Watch(new DeviceWatch(_clock, Ms(1000)) { Duration = Ms(6000) }, count =>
            _clock.Skip(Ms(count == 4 ? 2500 : 100))
        );
        Assert.Equal(
            ["a0", "b0", "a1", "b1", "a4", "b4", "a5", "b5"],
            seen.Select(sample => $"{sample.Device}{sample.Elapsed.TotalSeconds}")
        );
        Assert.Equal(Ms(6000), _clock.Now);
        Assert.Equal(0, _bench.WriteCount);
    }

    [Fact]
    public void It_goes_on_through_an_unplug_and_shows_only_changes()
    {
        _clock.Schedule(Ms(2500), _bench.A.Simulator.Unplug);
        _clock.Schedule(Ms(4500), () => ((ValveHub)_bench.Devices[1]).SetValves([2], ValveState.On));
        _clock.Schedule(Ms(6500), _bench.A.Simulator.PlugIn);
        var seen = Watch(new DeviceWatch(_clock, Ms(1000)) { Count = 10, ChangesOnly = true });
        Assert.Equal(
            ["a0 True ", "b0 True ", "a3 False ConnectionLost", "b5 True ", "a7 True "],
            seen.Select(sample => $"{sample.Device}{sample.Elapsed.TotalSeconds} {sample.IsHealthy} {sample.Error}")
        );
    }

    [Fact]
    public void It_ends_when_every_device_is_disconnected()
    {
        _clock.Schedule(Ms(500), _bench.Devices[0].Dispose);
        _clock.Schedule(Ms(1500), _bench.Devices[1].Dispose);
        Assert.Equal(
            ["a", "b", "aDeviceNotFound", "b", "bDeviceNotFound"],
            Watch(new DeviceWatch(_clock, Ms(1000)) { Count = 100 }).Select(sample => sample.Device + sample.Error)
        );
    }

    private List<FluidSample> Watch(DeviceWatch watch, Action<int>? after = null)
    {
        var seen = new List<FluidSample>();
        foreach (var sample in watch.Samples(_bench.Devices, default))
        {
            seen.Add(sample);
            after?.Invoke(seen.Count);
        }

        return seen;
    }
}
