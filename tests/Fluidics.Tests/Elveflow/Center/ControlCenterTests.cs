using System.Globalization;
using Fluidics.Elveflow;
using Fluidics.Runs;
using Fluidics.Simulation;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

public sealed class ControlCenterTests : CenterFixture
{
    [Theory]
    [InlineData(true, true, "<VALVE!:0:1")]
    [InlineData(true, false, "<VALVE!:0:1")]
    [InlineData(false, true, "<VALVE!:1:1")]
    [InlineData(false, false, "<VALVE!:1:1")]
    public void Its_valves_count_from_1_in_each_reading(bool fromZero, bool topBit, string frame)
    {
        (Unit.ValvesCountFromZero, Unit.FirstValveIsTopBit) = (fromZero, topBit);
        Center.SetValves([1], ValveState.On);
        Center.SetValves([2, 4], ValveState.On);
        Assert.Equal(frame, Changes[0]);
        Assert.Equal([1, 2, 4], Unit.OpenValves);
        Assert.Equal([1, 2, 4], Center.GetStatus().OpenValves);
        Fails(FluidError.InvalidArgument, () => Center.SetValves([5], ValveState.On));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Modules_are_listed_and_reached_in_each_reading(bool other)
    {
        Unit.ListsFourConnectors =
            Unit.HasShortEmptySerial =
            Unit.RoutedRepliesRepeatSerial =
            Unit.SendsCarriageReturn =
            Unit.HasShortSerialCommand =
                other;
        Unit.PressureRepliesRepeatIndex = !other;
        Unit.AddModuleOfCode(2, "X00009", "X00008");
        Unit.AddModule(ModuleType.PressureController, "48V300", "X00009");
        var center = Bench.Connect<ControlCenter>(options => options.SerialNumber = "m00072");

        Assert.Equal(
            [
                "M00072/1 X00008",
                "X00008/1 S00176",
                "X00008/2 V00001",
                "X00008/3 X00009",
                "X00009/1 48V300",
                "M00072/2 48V200",
            ],
            center.GetModules().Select(module => $"{module.Parent}/{module.Channel} {module}")
        );
        Assert.Equal(12.5, center.SetPressure("48V300", 12.5).Millibar);
        Assert.Equal((12.5, 0), (Unit.GetModule("48V300").Millibar, Controller.Millibar));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_valve_hub_behind_it_comes_and_goes(bool topBit)
    {
        Hub.FirstValveIsTopBit = topBit;
        using var hub = (ValveHub)
            FluidDevice.Connect(new ConnectionOptions(DeviceType.ValveHub) { Via = Center, SerialNumber = "V00001" });
        hub.SetValves([1, 5], ValveState.On);
        Assert.Equal(("1, 5", 0), ($"{Hub.OpenValves}", Unit.OpenValves.Count));

        Unit.RemoveModule("X00008");
        Assert.Equal("NC", Fails(FluidError.DeviceRefused, () => hub.GetValves()).DeviceCode);
        Assert.Equal("48V200", Assert.Single(Center.GetModules()).SerialNumber);
        Unit.AddModule(ModuleType.ValveHub, "V00001");
        Assert.Empty(hub.GetStatus().OpenValves);
    }

    [Fact]
    public void Hubs_that_list_each_other_do_not_hang_the_walk()
    {
        Bench.Rewrite(
            _ => [new(Ascii(">GETSN?|00|06:X00008:00:FFFFFF:00:FFFFFF:00:FFFFFF:000\n"))],
            "GETSN",
            int.MaxValue
        );
        Assert.Equal("X00008", Assert.Single(Center.GetModules()).SerialNumber);
    }

    [Fact]
    public void Lists_that_a_faulty_device_makes_endless_are_cut_at_their_limits()
    {
        var made = 0;
        Bench.Rewrite(
            _ => [new(Ascii($">GETSN?|00|06:X{++made:D5}:00:FFFFFF:00:FFFFFF:00:FFFFFF:000\n"))],
            "GETSN",
            int.MaxValue
        );
        Assert.Contains("more than 1000 modules", Fails(FluidError.BadReply, () => Center.GetModules()).Message);

        Bench.Rewrite(_ => [new(Ascii(">SEQST?|00|00000:001:999999999:000000000001\n"))], "SEQST");
        Bench.Rewrite(_ => [new(Ascii(">SGETE?|00|7:0:1:0:0:0\n"))], "SGETE", int.MaxValue);
        Assert.Equal(1000, Center.GetSequencerErrors(0).Count);
    }

    [Fact]
    public void A_hub_that_goes_during_the_walk_is_left_out()
    {
        Bench.Rewrite(_ => [new(Ascii(">GETSN?|NC|\n"))], "X00008:GETSN");
        Assert.Equal("48V200", Assert.Single(Center.GetModules()).SerialNumber);
    }

    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    public void A_pressure_is_the_same_in_every_culture(string culture)
    {
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Array.ForEach([1.5, 0.1 + 0.2, -0.0, -250], value => Center.SetPressure(null, value));
            Assert.All([1e-5, double.NaN, double.PositiveInfinity, 1e6, -1100], value =>
                Fails(FluidError.InvalidArgument, () => Center.SetPressure(null, value))
            );
            Assert.Equal(
                ["1.50", "0.30", "0.00", "-250.00"],
                Changes.Select(frame => frame["[48V200:PRESS!:00:".Length..])
            );
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_pressure_is_waited_for_and_one_that_is_not_reached_is_reported()
    {
        (Controller.SettleTime, Controller.SupplyMillibar) = (Ms(800), 500);
        Assert.Equal(0, Center.SetPressure("48V200", 50, wait: new() { NoWait = true }).Millibar);
        Assert.Equal(100, Center.SetPressure("48V200", 100).Millibar);
        Assert.Contains("reads 500", Fails(FluidError.VerifyFailed, () => Center.SetPressure("48V200", 600)).Message);
        Assert.Equal(500, Center.SetPressure("48V200", 600, tolerance: 100).Millibar);

        Bench.Rewrite(_ => [new(Ascii(">PRESS!|00|00:00200.00\n"))], "PRESS!", 2);
        Controller.SupplyMillibar = 200;
        Assert.Contains(
            "took 200",
            Fails(FluidError.VerifyFailed, () =>
                Center.SetPressure("48V200", 300, wait: new() { NoWait = true })
            ).Message
        );
    }

    [Fact]
    public void Without_a_serial_number_only_a_lone_controller_is_set()
    {
        Unit.AddModule(ModuleType.PressureController, "48V300");
        Assert.Contains("48V200, 48V300", Fails(FluidError.DeviceNotFound, () => Center.SetPressure(null, 1)).Message);
        Assert.Empty(Changes);
    }

    [Fact]
    public void Another_modules_reply_is_not_taken_for_the_pressure()
    {
        Center.SetPressure("48V200", 20);
        Bench.Rewrite(reply => [new(Ascii(">48V300:PRESS?|00|00:00900.00\n")), new(reply, Ms(20))], "PRESS?");
        Assert.Equal(20, Center.GetPressure("48V200").Millibar);
    }

    [Fact]
    public void Feedback_needs_a_sensor_that_is_plugged_in()
    {
        Fails(FluidError.InvalidArgument, () => Center.SetFeedback("48V200", "S99999"));
        Fails(FluidError.InvalidArgument, () => Center.SetFeedback("48V200", "V00001"));
        Assert.Empty(Changes);
        Center.SetFeedback("48V200", "S00176", 2);
        Assert.Equal("01:S00176:2", Controller.Feedback);
    }

    [Fact]
    public void Queries_leave_everything_as_it_was_and_work_read_only()
    {
        Start(3, Wait(60_000));
        var before = Unit.Look(() => Unit.Fingerprint);
        var watcher = Bench.Connect<ControlCenter>(options => options.ReadOnly = true);
        Assert.All(watcher.Inspections(), inspection =>
            Assert.NotEqual(CheckResult.Fail, inspection.Run(default).Result)
        );
        Assert.DoesNotContain(Bench.SentText, frame => frame.Contains('!'));

        Assert.Equal([3], watcher.GetStatus().RunningChannels);
        Assert.Empty(watcher.GetProgram(1));
        Assert.All<Action>(
            [
                () => watcher.RestoreProgram(0),
                () => watcher.StopSequencer(3),
                () => watcher.SetPressure(null, 1),
                () => watcher.Restart(),
            ],
            change => Fails(FluidError.ReadOnly, change)
        );
        Assert.Equal(before, Unit.Look(() => Unit.Fingerprint));
    }

    [Theory]
    [InlineData(false, 40)]
    [InlineData(true, 0)]
    public void A_reset_is_sent_once_and_a_lost_one_is_noticed(bool reachesModules, double pressure)
    {
        Unit.ResetReachesModules = reachesModules;
        Center.SetPressure(null, 40);
        Bench.Inject(SimulatorFault.LostRequest, "RESET");
        Fails(FluidError.VerifyFailed, () => Center.Restart());
        Center.Restart();
        Assert.Equal((1, pressure), (Unit.ResetCount, Center.GetPressure("48V200").Millibar));
    }

    [Theory]
    [InlineData("48V200 120.5", 120.5)]
    [InlineData("48v200: 120,5 mbar", 120.5)]
    [InlineData("-20", -20)]
    public void The_pressure_action_reads_as_people_write_it(string value, double millibar)
    {
        Center.Link.Family.ParseAction("pressure", value, Labels.None).Run(Center, default);
        Assert.Equal(millibar, Controller.Millibar);
    }

    [Theory]
    [InlineData("Pressure", "1,500")]
    [InlineData("Pressure", "1.500")]
    [InlineData("Pressure", "1 500")]
    [InlineData("Pressure", "2 bar")]
    [InlineData("Pressure", "48V200")]
    [InlineData("Run", "5")]
    [InlineData("On", "5")]
    public void An_action_in_doubt_is_refused(string action, string value) =>
        Fails(FluidError.InvalidArgument, () => Center.Link.Family.ParseAction(action, value, Labels.None));

    [Fact]
    public void Actions_are_checked_against_the_modules_and_programs_by_queries()
    {
        IReadOnlyList<ProtocolProblem> Check(string action, string value) =>
            RunPlan
                .For(ProtocolSheet.Parse($"At,Device,Action,Value\n,unit,{action},{value}", "p.csv"), [Center])
                .Problems;
        string Refusal(string action, string value) =>
            Assert.Single(Check(action, value), problem => problem.Severity == ProtocolSeverity.Error).Message;

        Assert.Empty(Check("Pressure", "10"));
        Unit.AddModule(ModuleType.PressureController, "48V300");
        Assert.Empty(Check("Pressure", "48V300 10"));
        Assert.All(["10", "S00176 10"], value => Assert.Contains("48V200, 48V300", Refusal("Pressure", value)));
        Assert.Contains("no steps", Refusal("Run", "2"));
        Assert.Empty(Changes);
    }

    [Fact]
    public void The_run_action_starts_a_channel()
    {
        Center.SetProgram(2, [Wait(1000)]);
        Center.Link.Family.ParseAction("Run", "2", Labels.None).Run(Center, default);
        Assert.Equal(SequencerState.Run, Unit.Channels[2].State);
    }

    [Fact]
    public void Damaged_replies_throw_nothing_but_our_own_errors()
    {
        Start(0, Tell("A00544", "PRESS", "1"), Press("1"));
        Bench.Simulator.Inject(
            new FaultRule(SimulatorFault.CorruptReply, SimulatorFault.CutReply, SimulatorFault.Noise) { Rate = 0.2 }
        );
        Action[] reads =
        [
            () => Center.GetSummary(),
            () => Center.GetSequencerErrors(0),
            () =>
                _ = Center.GetProgram(0).Select(row => $"{row.Step}{row.CommandId}{row.Reals}{row.Integers}").ToArray(),
        ];
        var errors = Enumerable.Range(0, 600).Select(i => Record.Exception(reads[i % 3])).ToArray();
        Assert.All(errors, error => Assert.True(error is null or FluidException, error?.ToString()));
        Assert.Contains(null, errors);
    }
}
