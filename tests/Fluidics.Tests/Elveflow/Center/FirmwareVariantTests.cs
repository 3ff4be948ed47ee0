using Fluidics.Discovery;
using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

/// <summary>Firmware that the manuals allow, and that is not what their examples suggest.</summary>
public sealed class FirmwareVariantTests : CenterFixture
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_tolerated_channel_0_is_not_taken_for_valve_1(int valve)
    {
        Unit.ToleratesChannelZero = true;
        Center.SetValves([valve], ValveState.On);
        Assert.Equal([valve], Unit.OpenValves);
        Assert.Contains("channel 0 is accepted too", Finding("VALVE channels"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_valve_command_in_a_step_moves_the_valve_that_it_names(bool fromZero)
    {
        Unit.ValvesCountFromZero = fromZero;
        Start(
            0,
            Tell("M00072", "VALVE", "1", "1"),
            Tell("M00072", "VALVE", "4", "1"),
            Tell("V00001", "VALVE", "1", "1")
        );
        Pass(1);
        Assert.Equal(("1, 4", "1"), ($"{Unit.OpenValves}", $"{Hub.OpenValves}"));
        Fails(FluidError.InvalidArgument, () => Center.SetProgram(1, [Tell("M00072", "VALVE", "0", "1")]));
    }

    [Fact]
    public void A_valve_step_follows_the_bit_order_that_the_firmware_shows()
    {
        Unit.FirstValveIsTopBit = false;
        Center.SetValves([2], ValveState.On);
        Start(0, Only(1));
        Pass(1);
        Assert.Equal([1], Unit.OpenValves);
    }

    [Theory]
    [InlineData(PressureIndexUse.Required, false, "takes an index")]
    [InlineData(PressureIndexUse.Required, true, "takes an index")]
    [InlineData(PressureIndexUse.Refused, false, "takes no index")]
    [InlineData(PressureIndexUse.Ignored, false, "takes no index")]
    public void A_pressure_is_set_and_vented_with_or_without_an_index(
        PressureIndexUse use,
        bool repeats,
        string finding
    )
    {
        (Unit.PressureIndex, Unit.PressureRepliesRepeatIndex) = (use, repeats);
        Assert.Equal(120, Center.SetPressure(null, 120).Millibar);
        Assert.Equal([120], Controller.PressureHistory);
        Assert.Contains(finding, Finding("PRESS"));

        Center.Link.Shared.ForgetLearned();
        Center.Stop();
        Assert.Equal(0, Controller.Millibar);
    }

    [Fact]
    public void A_controller_that_refuses_the_index_only_in_a_write_gets_the_write_without_it()
    {
        Unit.PressureIndex = PressureIndexUse.Refused;
        Bench.Rewrite(_ => [new(Ascii(">PRESS?|00|00:00000.00\n"))], "PRESS?:00");
        Center.SetPressure("48V200", 120);
        Assert.Equal([120], Controller.PressureHistory);
    }

    [Fact]
    public void An_echo_of_the_measured_pressure_is_no_failure()
    {
        (Unit.PressureWritesEchoReading, Controller.SettleTime) = (true, Ms(400));
        Assert.Equal(120, Center.SetPressure(null, 120).Millibar);
        Assert.Contains("measured", Finding("PRESS"));
        Assert.Equal(120, Center.SetPressure(null, 300, wait: new() { NoWait = true }).Millibar);
        Pass(1);
        Center.Stop();
        Assert.Equal(0, Controller.Millibar);
    }

    [Fact]
    public void A_slow_save_is_sent_once()
    {
        Unit.SaveTime = Ms(4000);
        Center.SetProgram(1, [Wait(5)], new() { Save = true });
        Center.RestoreProgram(1);
        Center.Invoke("EEPRS", isWrite: true, []);
        Assert.Equal(["<EEPRS!", "<EEPRS?", "<EEPRS!"], Changes.Where(frame => frame.Contains("EEPRS")));
    }

    [Fact]
    public void A_reset_that_takes_a_channel_clears_only_the_one_meant()
    {
        Unit.ResetScope = SequencerResetScope.NamedChannel;
        Center.SetProgram(0, [Wait(1)]);
        Center.SetProgram(2, [Wait(1), Wait(2)]);
        Center.SetProgram(2, [Wait(1), Wait(2), Wait(3)]);
        Assert.Equal([1, 0, 3, 0, 0], StepCounts);
        Center.ClearProgram(2);
        Assert.Equal([1, 0, 0, 0, 0], StepCounts);
    }

    [Fact]
    public void A_reset_that_refuses_a_channel_is_sent_as_printed()
    {
        Center.SetProgram(2, [Wait(1)]);
        Bench.Rewrite(_ => [new(Ascii(">SREST!|I0|\n"))], "SREST!:2");
        Center.ClearProgram(2);
        Assert.Equal(["<SREST!:2", "<SREST!:0"], Changes[^2..]);
    }

    [Theory]
    [InlineData(true, "Command, then")]
    [InlineData(false, "Serial number, then")]
    public void Steps_are_stored_right_by_a_firmware_that_refuses_nothing(bool commandFirst, string finding)
    {
        (Unit.StepCommandComesFirst, Unit.StepCommandsAreUnchecked) = (commandFirst, true);
        Start(1, Wait(1), Press("10"), Press("20"));
        Pass(1);
        Assert.Equal([10, 20], Controller.PressureHistory);
        Assert.Equal((3, 0), (StepCounts[1], Unit.Channels[1].ErrorCount));
        Assert.StartsWith(finding, Finding("S_A_C order"));
    }

    [Fact]
    public void A_name_of_erased_bytes_is_blank()
    {
        Unit.BlankNamesAreErased = true;
        Assert.Equal("", Center.GetSequencerStatus(3).Name);
        Assert.Contains("FF bytes", Finding("Sequencer"));
        Bench.Rewrite(_ => [new(Ascii(">NAMES?|00|wash\0\xFF\xFF\xFF\xFF\xFF\n"))], "NAMES?");
        Assert.Equal("wash", Center.GetSequencerStatus(3).Name);
    }

    [Fact]
    public void An_unanswered_DEVSN_is_followed_by_DEVS()
    {
        Unit.LeavesDevsnUnanswered = true;
        Assert.Equal("M00072", Bench.Connect<ControlCenter>().SerialNumber);
        Assert.StartsWith("Not answered", Finding("DEVSN"));
    }

    [Fact]
    public void One_odd_serial_number_hides_no_other_module()
    {
        Center.SetPressure("48V200", 90);
        Center.Invoke("VALVE", isWrite: true, ["3", "1"], "V00001");
        Unit.ModuleWithOddSerial = "S00176";
        Assert.Equal(["X00008", "00176", "V00001", "48V200"], Center.GetModules().Select(module => $"{module}"));
        Assert.Contains("cannot be addressed", Finding("Modules"));
        Center.Stop();
        Assert.Equal((0, 0), (Controller.Millibar, Hub.OpenValves.Count));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(4, 7)]
    public void Valves_of_a_suspended_hub_can_be_turned_off(params int[] valves)
    {
        using var bench = new Bench(DeviceType.ValveHub);
        var hub = bench.Connect<ValveHub>();
        hub.SetValves([4, 7], ValveState.On);
        hub.Suspend();
        hub.SetValves(valves, ValveState.Off);
        hub.SetValves(valves, ValveState.Off, exclusive: true);
        hub.SetRegister(0);
        Assert.Equal("P0", Fails(FluidError.DeviceRefused, () => hub.SetValves(valves, ValveState.On)).DeviceCode);
    }

    [Theory]
    [InlineData(null, "Stop-Sequencer")]
    [InlineData("48V200", "module's own manual")]
    [InlineData("V00001", "Resume-ValveHub")]
    public void The_advice_for_a_pause_fits_the_unit_that_is_paused(string? module, string advice)
    {
        Center.GetModules();
        Bench.Rewrite(_ => [new(Ascii(">FIRMV?|P0|\n"))], "FIRMV?");
        var message = Fails(FluidError.DeviceRefused, () => Center.Invoke("FIRMV", false, [], module)).Message;
        Assert.Contains(advice, message);
        Assert.Equal(module == "V00001", message.Contains("Resume-ValveHub"));
    }

    [Fact]
    public void A_loop_inside_a_loop_is_refused_before_the_channel_is_touched()
    {
        var error = Fails(FluidError.InvalidArgument, () =>
            Center.SetProgram(0, [Wait(1), Goto("0", 3), Goto("0", 5)])
        );
        Assert.Contains("-AllowNestedLoops", error.Message);
        Assert.Empty(Changes);
    }

    [Theory]
    [InlineData(SimulatorFault.LostReply)]
    [InlineData(SimulatorFault.CorruptReply)]
    public void One_damaged_reply_never_has_a_pressure_sent_in_the_wrong_form(SimulatorFault fault)
    {
        Unit.PressureIndex = PressureIndexUse.Ignored;
        for (var seed = 0; seed < 120; seed++)
        {
            Center.Link.Shared.ForgetLearned();
            Bench.Simulator.Inject(
                new FaultRule(fault)
                {
                    Skip = seed % 4,
                    Count = 1,
                    Seed = seed,
                }
            );
            Record.Exception(() => Center.SetPressure("48V200", 100 + seed));
            Bench.Simulator.ClearFaults();
        }

        Assert.DoesNotContain(0, Controller.PressureHistory);
    }

    private string Finding(string check) =>
        new DeviceExam(Center) { Rounds = 1 }
            .Run(default)
            .Single(row => row.Check == check)
            .Detail;
}
