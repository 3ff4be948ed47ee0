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
    public void Valves_hubs_and_pressures_are_made_safe_first_and_again_once_the_sequencers_are_stopped()
    {
        Array.ForEach([0, 1, 2, 3, 4], channel => Start(channel, Busy));
        Controller.SettleTime = Ms(700);
        Bench.ForgetSent();
        Center.Stop();
        string[] outputs = ["<VALVS!:0", "[V00001:VALVS!:0", "[48V200:PRESS!:00:0.00"];
        Assert.Equal(outputs, Bench.SentText.Take(3));
        Assert.Equal([.. outputs, .. Enumerable.Repeat("<SEQCD!:00", 5), .. outputs], Changes);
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

    [Theory]
    [InlineData("X00008")]
    [InlineData("V00001")]
    public void A_silent_module_does_not_keep_the_others_waiting_until_the_sequencers_are_stopped(string silent)
    {
        Unit.GetModule(silent).IsSilent = true;
        Record.Exception(() => Center.Stop());
        Assert.Contains("[48V200:PRESS!:00:0.00", Bench.SentText.TakeWhile(frame => frame != "<SCHAN!:00"));
        Assert.Contains("<SEQCD!:00", Changes);
    }

    [Fact]
    public void A_pressure_that_stays_up_is_reported_and_unknown_modules_get_nothing()
    {
        Unit.AddModuleOfCode(42, "B00001");
        Center.SetPressure("48V200", 90);
        Controller.SettleTime = Ms(60_000);
        Assert.Contains("reads 90", Fails(FluidError.VerifyFailed, () => Center.Stop()).Message);
        Assert.DoesNotContain(Bench.SentText, frame => frame.Contains("B00001", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(2)]
    public void Every_fitted_outlet_of_an_OB1_is_vented_and_waited_for(int outlets)
    {
        var ob1 = Unit.AddModule(ModuleType.Ob1, "B00001");
        ob1.OutletCount = outlets;
        for (var outlet = 0; outlet < outlets; outlet++)
        {
            Center.Invoke("PRESS", isWrite: true, [$"0{outlet}", "250"], "B00001");
        }

        ob1.SettleTime = Ms(900);
        Center.Stop();
        Assert.Equal(new double[outlets], ob1.OutletMillibars);
        Assert.Contains("[B00001:PRESS!:03:0.00", Changes);
        Assert.DoesNotContain(Center.GetTrace(), entry => entry.Text.Contains("not made safe"));
    }

    [Fact]
    public void Each_module_that_can_move_something_and_was_not_made_safe_is_named()
    {
        Unit.AddModule(ModuleType.RotaValve, "R00001");
        Unit.AddModuleOfCode(42, "Z00001");
        Unit.AddModule(ModuleType.Ob1, "B00001").OutletCount = 0;
        Unit.ModuleWithOddSerial = "48V200";
        Center.Stop();
        var note = Assert.Single(Center.GetTrace(), entry => entry.Text.Contains("not made safe")).Text;
        Assert.All(["R00001", "Z00001", "B00001", "8V200"], serial => Assert.Contains(serial, note));
        Assert.All(["S00176", "V00001", "X00008"], serial => Assert.DoesNotContain(serial, note));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void One_damaged_list_neither_makes_up_a_module_nor_hides_one(int walk)
    {
        Unit.AddModule(ModuleType.RotaValve, "R00001", "X00008");
        Center.GetModules();
        var damaged = Ascii(">GETSN?|00|88:S00176:09:V00001:00:R00001:00:FFFFFF:000\n");
        var asked = 0;
        Bench.Rewrite(reply => [new(asked++ == walk ? damaged : reply)], "X00008:GETSN", int.MaxValue);
        Center.Stop();
        Assert.Contains("R00001", Center.Link.Shared.Stops.Caveat);
        Assert.DoesNotContain("S00176", Center.Link.Shared.Stops.Caveat);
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
        Assert.Equal(["<VALVS!:0", "<SCHAN!:00", "<SCHAN!:01"], Bench.SentText.Distinct());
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
