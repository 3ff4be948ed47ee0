using Fluidics.Discovery;
using Fluidics.Fluidra;
using Fluidics.Simulation.Fluidra;

namespace Fluidics.Tests.Fluidra;

/// <summary>The maker's other products are not taken for valves, and no valve is taken for one of them.</summary>
public sealed class AmpvRecognitionTests
{
    [Theory]
    [InlineData(AmpvSibling.Chlorinator)]
    [InlineData(AmpvSibling.ChlorinatorWithoutHoles)]
    public void A_chlorinator_is_refused_by_reads_of_registers_alone(AmpvSibling sibling)
    {
        using var bench = new Bench(DeviceType.Ampv);
        bench.Unit<SimulatedAmpv>().Sibling = sibling;
        Fails(FluidError.WrongDevice, () => bench.Connect<Ampv>());
        Assert.All(bench.Sent, frame => Assert.InRange(frame[1], 3, 4));
    }

    [Theory]
    [InlineData(AmpvSibling.Chlorinator)]
    [InlineData(AmpvSibling.ChlorinatorWithoutHoles)]
    public void A_chlorinator_that_takes_a_valves_place_is_not_written_to(AmpvSibling sibling)
    {
        using var bench = new AmpvBench();
        bench.Line.Simulator.Unplug();
        bench.Unit.Sibling = sibling;
        bench.Line.Simulator.PlugIn();
        Fails(FluidError.WrongDevice, () => bench.Valve.Configure(new() { RinseTime = AmpvBench.Seconds(5) }));
        Assert.Empty(bench.Writes);
        Assert.Equal(
            CheckResult.Fail,
            new DeviceExam(bench.Valve).Run(CancellationToken.None).Single(check => check.Check == "Identity").Result
        );
    }

    [Fact]
    public void A_chlorinator_holds_its_address_but_is_not_called_a_valve()
    {
        using var bench = new AmpvBench(0, 11, 12);
        bench.Line.Unit<SimulatedAmpv>(1).Sibling = AmpvSibling.Chlorinator;
        var error = Fails(FluidError.AddressInUse, () => bench.Valve.SetAddress(12));
        Assert.Contains("another Modbus device", error.Message);
    }

    [Theory]
    [InlineData("0000 0000 0000", "0000")]
    [InlineData("0022 0000 0000", "0005")]
    [InlineData("0001 0001 0000", "0050")]
    [InlineData("1234 0000 0000", "0005")]
    public void A_device_that_has_every_register_is_judged_by_what_they_hold(string inputs, string backwashes) =>
        Fails(FluidError.WrongDevice, () =>
            new ScriptedPort().AnswerAsValve("0B", inputs, backwashes).Connect<Ampv>(DeviceType.Ampv)
        );

    [Theory]
    [InlineData("0000 0000 0001")]
    [InlineData("0100 0000 0002")]
    [InlineData("0180 0000 0000")]
    [InlineData("0181 0002 0000")]
    [InlineData("0280 0000 0404")]
    [InlineData("0600 0000 0040")]
    [InlineData("0601 1000 0000")]
    [InlineData("01FE FFFF FFC2")]
    public void A_valve_is_taken_in_any_state_even_with_settings_that_it_never_checked(string inputs)
    {
        var port = new ScriptedPort().AnswerAsValve("0B", inputs, backwashes: "0000", times: "FFFF FFFF");
        using var valve = port.Connect<Ampv>(DeviceType.Ampv);
        port.AssertDone();
    }

    [Theory]
    [InlineData(false, "does not set the error bit")]
    [InlineData(true, "It sets the error bit")]
    public void The_inspections_say_which_variant_it_is(bool setsErrorBit, string finding)
    {
        using var bench = new AmpvBench();
        (bench.Unit.MaintenanceSetsErrorBit, bench.Unit.IsPumpClockOff) = (setsErrorBit, true);
        bench.Unit.RaiseAlarm(AmpvAlarms.MaintenanceDue);
        var found = bench.Valve.Inspections().ToDictionary(check => check.Name, check => check.Run(default).Detail);
        Assert.Contains(finding, found["Maintenance alarm"]);
        Assert.Contains("not a chlorinator's", found["Register map"]);
        Assert.Contains("dry", found["Pump"]);
    }
}
