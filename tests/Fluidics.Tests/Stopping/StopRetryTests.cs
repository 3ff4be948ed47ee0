using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using Fluidics.Simulation.Hamilton;
using Fluidics.Simulation.Xavitech;
using Fluidics.Xavitech;

namespace Fluidics.Tests.Stopping;

/// <summary>A stop stands until the device confirms it.</summary>
public sealed class StopRetryTests
{
    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void A_stop_outlasts_an_unplug(string kind)
    {
        using var undisturbed = new Subject(kind);
        undisturbed.Change();
        undisturbed.Device.Stop();
        using var subject = new Subject(kind);
        subject.Change();
        subject.Simulator.Wire.Unplug(Ms(1500));

        subject.Device.Stop();

        Assert.NotEmpty(subject.Bench.Sent);
        Assert.Equal(undisturbed.Read(), subject.Read());
    }

    [Theory]
    [InlineData(null, 30)]
    [InlineData(300, 300)]
    [InlineData(0, 0)]
    public void It_is_given_up_after_the_stop_timeout_and_the_device_is_unhealthy_until_one_is_confirmed(
        int? given,
        int seconds
    )
    {
        using var subject = new Subject("Valve Hub", options =>
            options.StopTimeout = given is { } time ? Ms(time * 1000) : null
        );
        subject.Simulator.Unplug();
        var start = subject.Bench.Now;

        Fails(FluidError.ConnectionLost, () => subject.Device.Stop());

        Assert.InRange((subject.Bench.Now - start).TotalSeconds, seconds, seconds + 1);
        subject.Simulator.PlugIn();
        Assert.Matches("^On: 2. The stop was not confirmed", subject.Read());
        Assert.False(subject.Device.GetSummary().IsHealthy);
        subject.Device.Stop();
        Assert.True(subject.Device.GetSummary().IsHealthy);
    }

    [Fact]
    public void A_caller_who_does_not_wait_is_told_and_the_stop_goes_on()
    {
        using var subject = new Subject("Valve Hub");
        subject.Simulator.Unplug();

        var error = Fails(FluidError.ConnectionLost, () => subject.Device.Stop(new() { NoWait = true }));
        subject.Simulator.PlugIn();
        subject.Simulator.Advance(Ms(300));

        Assert.Contains("still being tried", error.Message);
        Assert.Empty(subject.Bench.Unit<SimulatedValveHub>().OpenValves);
    }

    [Fact]
    public void A_change_comes_after_a_stop_that_stands_and_is_never_undone_by_it()
    {
        using var subject = new Subject("Valve Hub");
        subject.Simulator.Unplug();
        Fails(FluidError.ConnectionLost, () => subject.Device.Stop(new() { NoWait = true }));
        Assert.Contains(
            "Nothing was changed",
            Fails(FluidError.ConnectionLost, () => subject.Device.Do("On 5")).Message
        );

        subject.Simulator.PlugIn();
        subject.Device.Do("On 6");
        subject.Simulator.Advance(Ms(60_000));

        Assert.Equal([6], subject.Bench.Unit<SimulatedValveHub>().OpenValves);
    }

    [Fact]
    public void A_disconnect_sees_out_a_stop_that_stands()
    {
        using var subject = new Subject("Valve Hub");
        subject.Simulator.Wire.Unplug(Ms(20_000));
        Fails(FluidError.ConnectionLost, () => subject.Device.Stop(new() { NoWait = true }));

        subject.Device.Dispose();

        Assert.Empty(subject.Bench.Unit<SimulatedValveHub>().OpenValves);
    }

    [Fact]
    public void A_clean_up_outlasts_an_unplug_too()
    {
        using var bench = new Bench(DeviceType.Xavitech);
        var pump = bench.Connect<XavitechPump>();
        pump.StartPumping();
        using var ctrlC = new CancellationTokenSource();
        bench.Inject(SimulatorFault.LostRequest);
        bench.Simulator.Wire.Observer = (_, _) =>
        {
            bench.Simulator.Wire.Observer = null;
            ctrlC.Cancel();
            bench.Simulator.Wire.Unplug(Ms(5000));
        };

        Assert.ThrowsAny<OperationCanceledException>(() => pump.StopPumping(ctrlC.Token));
        StopSupervisor.AwaitAll(link => link == pump.Link, default);

        Assert.False(bench.Unit<SimulatedXavitechPump>().IsPumping);
    }

    [Fact]
    public void A_command_string_of_a_safe_state_that_may_have_run_is_not_sent_again()
    {
        using var bench = new Bench(DeviceType.Mvp);
        var valve = bench.Connect<Mvp>();
        valve.Initialize();
        valve.SafeState = [valve.Step("Command I2M100I3R")];
        bench.Inject(SimulatorFault.Unplug, "I2M100", delay: Ms(1500));

        Assert.Contains("is not sent again", Fails(FluidError.VerifyFailed, () => valve.Stop()).Message);

        Assert.Single(bench.SentText, frame => frame.Contains("I2M100"));
        Assert.Equal(3, bench.Unit<SimulatedMvp>().Position);
    }

    [Theory]
    [InlineData(true, "")]
    [InlineData(false, "2")]
    public void Only_a_device_that_asked_for_it_is_stopped_by_a_disconnect(bool stopOnExit, string open)
    {
        using var subject = new Subject("Valve Hub", options => options.StopOnExit = stopOnExit);

        subject.Device.Dispose();

        Assert.Equal(open, subject.Bench.Unit<SimulatedValveHub>().OpenValves.ToString());
    }

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void What_was_learned_is_forgotten_when_the_port_is_opened_again_or_the_unit_is_restarted(string kind)
    {
        using var subject = new Subject(kind);
        object Fact() => subject.Device.Link.Shared.Learned<object>();
        var learned = Fact();
        subject.Read();
        Assert.Same(learned, Fact());

        subject.Simulator.Wire.Unplug(TimeSpan.Zero);
        subject.Read();
        Assert.NotSame(learned, learned = Fact());

        if (subject.Device.Type != DeviceType.Ampv)
        {
            subject.Device.Restart();
            Assert.NotSame(learned, Fact());
        }
    }
}
