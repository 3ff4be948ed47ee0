using Fluidics.Elveflow;
using Fluidics.Files;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Soak;

/// <summary>Orders of events that the soak of endings only meets by chance, each brought about on purpose.</summary>
public sealed class StopRaceTests : IDisposable
{
    private readonly Bench _bench = new(DeviceType.ValveHub);

    private string Open => _bench.Unit<SimulatedValveHub>().OpenValves.ToString();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void No_change_comes_between_the_stop_of_a_disconnect_and_the_closing()
    {
        var hub = _bench.Connect<ValveHub>(options => options.StopOnExit = true);

        Departure.Prepare([hub.Link], default);
        Fails(FluidError.DeviceNotFound, () => hub.SetValves([1], ValveState.On));

        Assert.Equal("", Open);
        Assert.False(hub.Link.Shared.ChangeLock.IsHeld);
    }

    [Fact]
    public void A_module_takes_no_change_while_its_router_is_disconnected()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var (center, hub) = ConnectRouted(bench);

        Departure.Prepare([center.Link], default);
        Fails(FluidError.DeviceNotFound, () => hub.SetValves([1], ValveState.On));

        Assert.Empty(RoutedValves(bench));
    }

    [Fact]
    public void A_device_takes_changes_again_when_its_disconnect_is_cancelled()
    {
        var hub = _bench.Connect<ValveHub>(options => options.StopOnExit = true);
        using (hub.Link.Bus.Lock.Enter(isUrgent: true, default))
        {
            Assert.ThrowsAny<OperationCanceledException>(() => Departure.Prepare([hub.Link], new(canceled: true)));
        }

        hub.SetValves([1], ValveState.On);

        Assert.Equal("1", Open);
    }

    [Fact]
    public void A_change_that_is_refused_at_the_lock_lets_go_of_it()
    {
        var link = _bench.Connect<ValveHub>().Link;
        var cancel = CancellationToken.None;

        Fails(FluidError.OperationStopped, () =>
            new OperationScope(link, ref cancel).HoldChanges(() => throw link.Fail(FluidError.OperationStopped, "No."))
        );

        Assert.False(link.Shared.ChangeLock.IsHeld);
    }

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void A_stop_ends_a_change_that_is_approved_and_has_not_taken_the_device_yet(string kind)
    {
        using var subject = new Subject(kind);
        var afterStop = "";
        var source = new SlowSource(() =>
        {
            subject.Device.Stop();
            afterStop = subject.Truth;
        });

        Assert.ThrowsAny<OperationCanceledException>(() => ChangeRunner.Run(subject.Parsed, subject.Device, source));

        Assert.Equal(afterStop, subject.Truth);
    }

    [Fact]
    public async Task A_stop_is_not_confirmed_before_its_caller_has_cancelled_the_queued_changes()
    {
        var hub = _bench.Connect<ValveHub>();
        var unit = hub.Link.Shared;
        var line = hub.Link.Bus.Lock.Enter(isUrgent: true, default);
        StopSupervisor.Stop(hub);
        Until(() => hub.Link.Bus.Lock.Waiting == 1);
        var change = Background(() => hub.SetValves([1], ValveState.On));
        Until(() => unit.ChangeLock.Waiting == 1);

        // The second stop's thread stands still just before it cancels, while the first stop's try goes on.
        void StandStill(SharedDeviceState cancelled)
        {
            if (cancelled == unit)
            {
                line.Dispose();
                SpinWait.SpinUntil(() => change.IsCompleted, Ms(500));
            }
        }

        SharedDeviceState.Cancelling += StandStill;
        try
        {
            hub.Stop();
        }
        finally
        {
            SharedDeviceState.Cancelling -= StandStill;
        }

        Assert.Equal("", Open);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => change);
    }

    [Fact]
    public async Task A_stop_that_does_not_wait_is_not_answered_with_the_failure_of_an_earlier_try()
    {
        var hub = _bench.Connect<ValveHub>();
        var noWait = new WaitOptions { NoWait = true };
        hub.SetValves([1], ValveState.On);
        _bench.Simulator.Unplug();
        Fails(FluidError.ConnectionLost, () => hub.Stop(noWait));
        _bench.Simulator.PlugIn();

        Task stop;
        using (hub.Link.Bus.Lock.Enter(isUrgent: true, default))
        {
            var request = StopSupervisor.Stop(hub, noWait);
            var ticks = 0;
            stop = Background(() =>
            {
                StopSupervisor.Wait(request, noWait, default, () => Interlocked.Increment(ref ticks));
                StopSupervisor.ThrowIfFailed(request);
            });
            Until(() => stop.IsCompleted || Volatile.Read(ref ticks) > 0);
        }

        await stop;
        Assert.Equal("", Open);
    }

    [Fact]
    public void A_module_reaches_its_safe_state_when_its_router_is_stopped_in_the_middle_of_its_halt()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var (center, hub) = ConnectRouted(bench);
        hub.SafeState = [hub.Link.Family.ParseAction("On", "16", Labels.None)];
        hub.SetValves([1], ValveState.On);

        // The router's halt closes valve 16 after the module's halt has opened it, and before that is read back.
        var truth = bench.Unit<SimulatedControlCenter>().GetModule("V00001").ValveHub!;
        StopRequest? routers = null;
        bench.Simulator.Wire.Observer = (_, _) =>
        {
            if (truth.OpenValves.Contains(16) && routers?.IsOver != true)
            {
                routers ??= StopSupervisor.Stop(center);
                truth.Open = default;
            }
        };
        hub.Stop();

        Assert.Equal([16], RoutedValves(bench));
    }

    [Fact]
    public void A_stop_is_not_confirmed_when_its_second_halt_has_ended_the_program_of_the_safe_state()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<ControlCenter>();
        center.SetProgram(0, [SequencerStep.ForWait(TimeSpan.FromMinutes(1))]);
        center.SafeState =
        [
            center.Link.Family.ParseAction("Run", "0", Labels.None),
            center.Link.Family.ParseAction("Pressure", "48V200 123", Labels.None),
        ];
        bench.Inject(SimulatorFault.Unplug, match: "123", delay: Ms(100));

        var error = Fails(FluidError.VerifyFailed, () => center.Stop());

        var channel = bench.Unit<SimulatedControlCenter>().Channels[0];
        Assert.Equal((SequencerState.Stop, 1), (channel.State, channel.StartCount));
        Assert.Contains("has ended its program", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_log_whose_closing_stalls_does_not_hold_up_its_owner()
    {
        using var disk = new ManualResetEventSlim();
        var queue = new LogQueue(new StallingFile(disk), _ => { });

        await Background(queue.Dispose).WaitAsync(TimeSpan.FromSeconds(30));

        disk.Set();
    }

    private static (ControlCenter Center, ValveHub Hub) ConnectRouted(Bench bench)
    {
        var center = bench.Connect<ControlCenter>();
        var options = new ConnectionOptions(DeviceType.ValveHub) { Via = center, SerialNumber = "V00001" };
        return (center, (ValveHub)FluidDevice.Connect(options));
    }

    private static ValueList<int> RoutedValves(Bench bench) =>
        bench.Unit<SimulatedControlCenter>().GetModule("V00001").ValveHub!.OpenValves;

    private sealed class SlowSource(Action meanwhile) : ChangeSource(CancellationToken.None)
    {
        public override void BeforeSending(FluidDevice device, Change change) => meanwhile();
    }

    private sealed class StallingFile(ManualResetEventSlim disk) : ILogFile
    {
        public string Path => "stalled.jsonl";

        public bool ReopenIfReplaced() => false;

        public void Append(string lines) { }

        public void Sync() { }

        public void Dispose() => disk.Wait();
    }
}
