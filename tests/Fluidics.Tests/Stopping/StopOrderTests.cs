using Fluidics.Elveflow;
using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Stopping;

/// <summary>What a stop goes ahead of, and what cannot come between its parts.</summary>
public sealed class StopOrderTests
{
    [Fact]
    public async Task The_line_is_kept_clear_from_the_moment_of_a_stop_until_its_halt_is_out()
    {
        using var bench = new Bench(DeviceType.Ampv, options => options.Addresses = [11, 12]);
        var stopped = bench.Connect<FluidDevice>();
        var neighbour = bench.Connect<FluidDevice>(options => options.Address = 12);
        Task query;
        StopRequest stop;

        // The stop has to wait for the unit, which leaves the line free for anyone who is let in.
        using (stopped.Link.Shared.FrameLock.Enter(isUrgent: false, default))
        {
            stop = StopSupervisor.Stop(stopped);
            query = Background(() => neighbour.GetSummary());
            Until(() => query.IsCompleted || stopped.Link.Bus.Lock.Waiting == 1);
        }

        await query;
        stop.Wait(default);
        Assert.Equal(["0B 03 00 21", "0B 0F 02 10"], bench.SentHex[..2].Select(frame => frame[..11]));
    }

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void A_change_that_a_stop_has_cancelled_sends_nothing_more_even_with_a_fresh_token(string kind)
    {
        using var subject = new Subject(kind);
        var cancel = CancellationToken.None;
        using var change = subject.Device.Link.BeginChange(ref cancel);

        subject.Device.Link.Shared.CancelWork();

        Assert.ThrowsAny<OperationCanceledException>(() => subject.Change(CancellationToken.None));
        Assert.Empty(subject.Bench.Sent);
    }

    [Fact]
    public async Task A_stop_of_a_router_cancels_the_changes_of_its_modules()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<FluidDevice>();
        using var hub = FluidDevice.Connect(new(DeviceType.ValveHub) { Via = center, SerialNumber = "V00001" });
        Task change;

        using (hub.Link.Shared.ChangeLock.Enter(isUrgent: false, default))
        {
            change = Background(() => hub.Do("On 1"));
            Until(() => hub.Link.Shared.ChangeLock.Waiting == 1);
            center.Stop();
        }

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => change);
        Assert.Empty(bench.Unit<SimulatedControlCenter>().GetModule("V00001").ValveHub!.OpenValves);
    }

    [Fact]
    public void A_stop_during_the_last_look_at_the_line_keeps_the_frame_from_going_out()
    {
        var port = new ScriptedPort()
            .ExpectText("<_IDN_?\n", ">_IDN_?|00|VALVE_HUB_\n")
            .ExpectText("<DEVSN?\n", ">DEVSN?|00|V00001\n")
            .ExpectText("<FIRMV?\n", ">FIRMV?|00|v01.03.01\n");
        using var hub = port.Connect<ValveHub>(DeviceType.ValveHub);
        port.Reading = hub.Link.Shared.CancelWork;

        Assert.ThrowsAny<OperationCanceledException>(() => hub.SetValves([1], ValveState.On));

        Assert.Equal(3, port.Sent.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task No_change_comes_between_the_halt_and_the_safe_state(bool isFirstTryLost)
    {
        using var bench = new Bench(DeviceType.Mvp);
        var valve = bench.Connect<Mvp>(options => options.RetryCount = 0);
        valve.Initialize();
        valve.SafeState = [valve.Step("Position 2")];
        if (isFirstTryLost)
        {
            bench.Inject(SimulatorFault.LostRequest, "?25000");
        }

        var (record, change) = (bench.Simulator.Wire.Observer, (Task?)null);
        bench.Simulator.Wire.Observer = (request, fault) =>
        {
            record!(request, fault);
            if (change is null)
            {
                change = Background(() => valve.MoveTo(3));
                Until(() => valve.Link.Shared.ChangeLock.Waiting == 1);
            }
        };

        valve.Stop();
        await change!;

        Assert.Equal(
            ["h26002", "h26003"],
            bench.SentText.Where(frame => frame.Contains("h26")).Select(frame => frame[3..9])
        );
        Assert.Equal(3, bench.Unit<SimulatedMvp>().Position);
    }

    [Fact]
    public void A_module_that_was_stopped_first_gets_its_safe_state_again_after_its_router()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<FluidDevice>();
        using var hub = FluidDevice.Connect(new(DeviceType.ValveHub) { Via = center, SerialNumber = "V00001" });
        hub.SafeState = [hub.Step("On 16")];
        var batch = new StopBatch();

        batch.Add([hub]);
        batch.Wait(hub, default);
        batch.Add([center]);
        batch.Wait(center, default);
        batch.Wait(hub, default);

        Assert.Equal([16], bench.Unit<SimulatedControlCenter>().GetModule("V00001").ValveHub!.OpenValves);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Work_that_waits_behind_a_stop_holds_no_lock_that_the_stop_needs(bool isChange)
    {
        using var bench = new Bench(DeviceType.ValveHub);
        var hub = bench.Connect<ValveHub>();
        var unit = hub.Link.Shared;
        Task work;
        using (hub.Link.BarTraffic())
        {
            work = Background(isChange ? () => hub.Do("On 1") : () => hub.GetSummary());
            Until(() => unit.ChangeLock.Waiting + unit.FrameLock.Waiting + hub.Link.Bus.Lock.Waiting == 1);
            Assert.Equal((false, false), (unit.ChangeLock.IsHeld, unit.FrameLock.IsHeld));
        }

        await work;
    }

    [Fact]
    public void A_module_is_not_halted_while_the_stop_of_its_router_stands()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<FluidDevice>();
        using var hub = FluidDevice.Connect(new(DeviceType.ValveHub) { Via = center, SerialNumber = "V00001" });
        bench.ForgetSent();
        StopRequest stop;
        using (center.Link.Shared.ChangeLock.Enter(isUrgent: false, default))
        {
            StopSupervisor.Stop(center);
            stop = StopSupervisor.Stop(hub);

            // The module lifts its bars when it begins to wait for the router, or else once its halt is out.
            hub.Link.Shared.ChangeLock.Enter(isUrgent: false, default).Dispose();
            Assert.Empty(bench.Sent);
        }

        stop.Wait(default);
        Assert.Null(stop.Failure);
    }

    [Fact]
    public void What_a_cancelled_command_has_left_to_do_comes_before_the_safe_state()
    {
        using var bench = new Bench(DeviceType.Mvp);
        var valve = bench.Connect<Mvp>();
        valve.Initialize();
        valve.SafeState = [valve.Step("Position 2")];
        var positions = new List<int?>();
        var cleanUp = new CleanUpGoal("The clean-up", _ =>
        {
            positions.Add(bench.Unit<SimulatedMvp>().Position);
            if (positions.Count == 1)
            {
                throw valve.Link.Fail(FluidError.NoReply, "It is not there.");
            }
        });
        StopSupervisor.Request(valve.Link, cleanUp).WaitForFirstTry(TimeSpan.FromMinutes(1));

        valve.Stop();

        Assert.Equal([1, 1], positions);
        Assert.Equal(2, bench.Unit<SimulatedMvp>().Position);
    }
}
