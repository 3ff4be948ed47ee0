using Fluidics.Elveflow;
using Fluidics.Simulation;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

public sealed class ControlCenterStopTests : CenterFixture
{
    private static readonly SequencerStep[] Busy =
    [
        Only(1, 2),
        Press("90"),
        Tell("V00001", "VALVE", "7", "1"),
        Goto("0", 999_999),
    ];

    [Fact]
    public void The_sequencers_stop_first_then_valves_hubs_and_pressures()
    {
        Array.ForEach([0, 1, 2, 3, 4], channel => Start(channel, Busy));
        Controller.SettleTime = Ms(700);
        Bench.ForgetSent();
        Center.Stop();
        Assert.Equal(
            [.. Enumerable.Repeat("<SEQCD!:00", 5), "<VALVS!:0", "[V00001:VALVS!:0", "[48V200:PRESS!:00:0.00"],
            Changes
        );
        AssertSafe();
    }

    [Fact]
    public void A_channel_that_starts_one_already_stopped_does_not_outlive_the_stop()
    {
        Center.SetProgram(0, Busy);
        Start(4, Run(0), Goto("0", 999_999));
        Center.Stop();
        AssertSafe();
    }

    [Fact]
    public void Channels_that_keep_starting_each_other_are_reported_with_a_way_out()
    {
        Center.SetProgram(0, [Run(1), .. Busy]);
        Start(1, Run(0), Goto("0", 999_999));
        Assert.Contains(
            "Clear-SequencerProgram -Channel 0 -Force",
            Fails(FluidError.VerifyFailed, () => Center.Stop()).Message
        );
        Center.ClearProgram(0, force: true);
        Center.Stop();
        AssertSafe();
    }

    [Theory]
    [InlineData(SimulatorFault.LostRequest)]
    [InlineData(SimulatorFault.LostReply)]
    [InlineData(SimulatorFault.CorruptReply)]
    public void A_fault_on_any_one_exchange_does_not_spoil_it(SimulatorFault fault)
    {
        Center.SetProgram(2, Busy);
        Bench.ForgetSent();
        Center.Stop();
        var exchanges = Bench.Sent.Length;
        for (var skip = 0; skip < exchanges; skip++)
        {
            Center.StartSequencer(2);
            Bench.Simulator.Inject(
                new FaultRule(fault)
                {
                    Skip = skip,
                    Count = 1,
                    Seed = skip,
                }
            );
            var error = Record.Exception(() => Center.Stop());
            Assert.True(
                error is null || (fault == SimulatorFault.CorruptReply && error is FluidException),
                error?.ToString()
            );
            Bench.Simulator.ClearFaults();
            AssertSafe();
        }
    }

    [Fact]
    public void A_silent_hub_is_reported_and_the_other_modules_are_stopped()
    {
        Start(0, Busy);
        Unit.GetModule("X00008").IsSilent = true;
        Assert.Contains("X00008:GETSN", Fails(FluidError.NoReply, () => Center.Stop()).Message);
        Assert.Equal((0, 0), (Controller.Millibar, Unit.OpenValves.Count));
    }

    [Fact]
    public void A_pressure_that_stays_up_is_reported_and_unknown_modules_get_nothing()
    {
        Unit.AddModule(ModuleType.Ob1, "B00001");
        Center.SetPressure("48V200", 90);
        Controller.SettleTime = Ms(60_000);
        Assert.Contains("reads 90", Fails(FluidError.VerifyFailed, () => Center.Stop()).Message);
        Assert.DoesNotContain(Bench.SentText, frame => frame.Contains("B00001", StringComparison.Ordinal));
    }

    [Fact]
    public void A_suspended_hub_counts_as_closed()
    {
        Center.Invoke("STOP_", true, ["1"], "V00001");
        Start(0, Busy);
        Center.Stop();
        AssertSafe();
    }

    [Fact]
    public void A_silent_control_center_gets_its_valve_write_and_is_then_given_up()
    {
        Bench.Inject(SimulatorFault.LostReply, count: int.MaxValue);
        Fails(FluidError.NoReply, () => Center.Stop());
        Assert.Equal(["<SCHAN!:00", "<SCHAN!:01", "<VALVS!:0"], Bench.SentText.Distinct());
    }

    [Fact]
    public async Task It_ends_a_wait_and_an_upload_on_other_threads()
    {
        Start(0, Wait(1_000_000_000));
        using var waiting = new CountdownEvent(2);
        using var stopped = new ManualResetEventSlim();
        var stopToken = Center.Link.Shared.StopToken;
        void Block(WaitHandle until)
        {
            waiting.Signal();
            until.WaitOne();
        }

        var wait = Background(() => Center.WaitSequencer(0, new() { Progress = _ => Block(stopped.WaitHandle) }));
        Until(() => waiting.CurrentCount == 1);
        var upload = Background(() =>
            Center.SetProgram(1, Busy, new() { Progress = _ => Block(stopToken.WaitHandle) })
        );
        waiting.Wait();
        Center.Stop();
        stopped.Set();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => wait);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => upload);
        Until(() => StepCounts[1] == 0);
        AssertSafe();
    }

    private void AssertSafe()
    {
        Assert.Equal((0, 0, 0), (Unit.OpenValves.Count, Hub.OpenValves.Count, Controller.Millibar));
        Assert.All(Unit.Channels, channel => Assert.Equal(SequencerState.Stop, channel.State));
    }
}
