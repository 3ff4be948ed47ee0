using Fluidics.Discovery;
using Fluidics.Simulation;

namespace Fluidics.Tests.Discovery;

public class ExamTests
{
    [Theory]
    [MemberData(nameof(SearchTests.Types), MemberType = typeof(SearchTests))]
    public void A_sound_device_fails_nothing_and_shows_each_check_of_its_family(DeviceType type)
    {
        using var bench = new Bench(type);
        var device = bench.Connect<FluidDevice>(options => options.ReadOnly = true);

        var checks = Examine(new DeviceExam(device));

        string[] common =
        [
            "Software",
            "System",
            "Connection",
            "Identity",
            "Identity frames",
            "Status",
            "Line quality",
            "Reply time",
            "Echo",
            "History",
        ];
        Assert.Equal([.. common, .. device.Inspections().Select(inspection => inspection.Name)], checks.Keys);
        Assert.Empty(checks.Values.Where(check => check.Result == CheckResult.Fail).Select(check => check.Detail));
        Assert.Equal(CheckResult.Pass, checks["Line quality"].Result);
        Assert.Contains(device.Firmware, checks["Identity"].Detail);
    }

    [Fact]
    public void It_shows_the_frames_as_they_were_on_the_wire_and_times_the_replies()
    {
        using var bench = new Bench(DeviceType.ValveHub);
        var hub = bench.Connect<FluidDevice>();
        bench.Simulator.Inject(new FaultRule(SimulatorFault.LateReply) { Delay = Ms(450) });

        var checks = Examine(new DeviceExam(hub) { Host = "PowerShell 5.1" });

        Assert.StartsWith(
            @"Sent <_IDN_?\n; Received >_IDN_?|00|VALVE_HUB_\n; Sent <DEVSN?\n",
            checks["Identity frames"].Detail
        );
        Assert.Matches(@"^Fluidics \d+\.\d+\.\d+, PowerShell 5\.1, \.NET", checks["Software"].Detail);
        Assert.Matches(@"^median 45[01]\.\d ms.*close to the timeout of 500ms", checks["Reply time"].Detail);
        Assert.Equal(CheckResult.Warning, checks["Reply time"].Result);
    }

    [Fact]
    public void It_counts_what_the_line_loses_though_resends_hide_it()
    {
        using var bench = new Bench(DeviceType.Ampv);
        var valve = bench.Connect<FluidDevice>();
        bench.Simulator.Inject(
            new FaultRule(SimulatorFault.LostReply)
            {
                Match = "0B 04",
                Skip = 3,
                Count = 2,
            }
        );
        bench.Simulator.Inject(
            new FaultRule(SimulatorFault.CorruptReply)
            {
                Match = "0B 04",
                Skip = 8,
                Count = 1,
            }
        );

        var quality = Examine(new DeviceExam(valve))["Line quality"];

        Assert.Equal(CheckResult.Warning, quality.Result);
        Assert.StartsWith("20 of 23 requests answered: 2 unanswered, 1 garbled", quality.Detail);
        Assert.Contains("2 unanswered, 1 garbled, 3 resent", Examine(new DeviceExam(valve))["History"].Detail);
    }

    [Fact]
    public void A_silent_device_fails_its_checks_and_the_rest_go_on()
    {
        using var bench = new Bench(DeviceType.ValveHub);
        var hub = bench.Connect<FluidDevice>();
        bench.Simulator.Inject(new FaultRule(SimulatorFault.LostRequest));

        var checks = Examine(new DeviceExam(hub));

        Assert.All(["Identity", "Status", "Line quality", "Reply time", "STOP_"], name =>
            Assert.Equal(CheckResult.Fail, checks[name].Result)
        );
        Assert.StartsWith("NoReply: ", checks["Identity"].Detail);
        Assert.StartsWith("0 of 6 requests answered", checks["Line quality"].Detail);
    }

    [Fact]
    public void It_tells_of_an_echo()
    {
        using var bench = new Bench(DeviceType.Mvp);
        bench.Inject(SimulatorFault.Echo);
        Assert.Contains("echoes", Examine(new DeviceExam(bench.Connect<FluidDevice>()))["Echo"].Detail);
    }

    [Theory]
    [InlineData(16, CheckResult.Warning, "16ms: the adapter delays")]
    [InlineData(1, CheckResult.Pass, "1ms")]
    public void It_reports_the_adapter_and_its_latency_timer(int timer, CheckResult result, string words)
    {
        using var bench = new Bench(DeviceType.ValveHub);
        var port = new FluidPort("COM4")
        {
            Description = "USB Serial Port",
            VendorId = "0403",
            ProductId = "6001",
            LatencyTimer = Ms(timer),
        };

        var checks = Examine(new DeviceExam(bench.Connect<FluidDevice>()) { FindPort = _ => port });

        Assert.Equal("USB Serial Port, USB 0403:6001, COM4", checks["Adapter"].Detail);
        Assert.Equal(result, checks["Latency timer"].Result);
        Assert.StartsWith(words, checks["Latency timer"].Detail);
    }

    private static OrderedDictionary<string, DeviceCheck> Examine(DeviceExam exam) =>
        new(exam.Run(CancellationToken.None).Select(check => KeyValuePair.Create(check.Check, check)));
}
