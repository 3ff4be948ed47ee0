using Fluidics.Simulation;

namespace Fluidics.Tests;

public class UnplugTests
{
    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void An_unplug_is_reported_and_the_next_call_after_it_reopens_and_replays_nothing(string kind)
    {
        using var subject = new Subject(kind);
        var truth = subject.Read();
        var state = subject.Truth;
        subject.Bench.Inject(SimulatorFault.Unplug);
        Fails(FluidError.ConnectionLost, () => subject.Read());
        Assert.Equal(DeviceState.Lost, subject.Device.State);
        Fails(FluidError.ConnectionLost, () => subject.Change());

        subject.Simulator.PlugIn();
        Assert.Equal(truth, subject.Read());
        Assert.Equal((DeviceState.Connected, state), (subject.Device.State, subject.Truth));
    }

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void An_unplug_while_idle_is_mended_before_anything_is_sent(string kind)
    {
        using var subject = new Subject(kind);
        var before = subject.Truth;
        subject.Simulator.Unplug();
        subject.Simulator.PlugIn();
        subject.Change();
        Assert.NotEqual(before, subject.Truth);
    }

    [Theory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void A_device_mends_a_port_that_died_again_after_another_reopened_it(string kind)
    {
        using var subject = new Subject(kind);
        var truth = subject.Read();
        foreach (var device in new[] { subject.Bench.Connect<FluidDevice>(), subject.Device })
        {
            subject.Simulator.Unplug();
            subject.Simulator.PlugIn();
            Assert.Equal(truth, device.GetSummary().Summary);
        }
    }

    [Theory]
    [InlineData("Valve Hub", "V00002")]
    [InlineData("Control Center", "M00099")]
    [InlineData("AMPV", "4242")]
    public void Another_unit_on_the_replugged_port_is_refused_and_not_changed(string kind, string serialNumber)
    {
        using var subject = new Subject(kind);
        var wire = subject.Simulator.Wire;
        subject.Simulator.Unplug();
        wire.Detach(subject.Simulator.Devices[0]);
        var family = subject.Device.Link.Family;
        var options = family.Complete(new ConnectionOptions(family.Type) { SerialNumber = serialNumber });
        var other = SimulatorModel.Of(family.Type).AddUnit(wire, options, family.LineFor(options));
        var before = other.Look(() => other.Fingerprint);
        subject.Simulator.PlugIn();

        Assert.Contains(serialNumber, Fails(FluidError.WrongDevice, () => subject.Change()).Message);
        Fails(FluidError.WrongDevice, () => subject.Change());
        Assert.Equal(before, other.Look(() => other.Fingerprint));
    }

    [UnixTheory]
    [MemberData(nameof(Subject.All), MemberType = typeof(Subject))]
    public void A_real_port_that_goes_away_is_lost_reopened_and_closed_without_hanging(string kind)
    {
        using var subject = new Subject(
            kind,
            options => options.Timeout = TimeSpan.FromSeconds(20),
            Subject.OnPseudoTerminal
        );
        var truth = subject.Read();
        subject.Bench.Inject(SimulatorFault.Unplug);
        Fails(FluidError.ConnectionLost, () => subject.Read());
        Fails(FluidError.ConnectionLost, () => subject.Read());

        subject.Simulator.PlugIn();
        Assert.Equal(truth, subject.Read());

        subject.Simulator.Unplug();
        subject.Device.Dispose();
        Assert.Equal(DeviceState.Closed, subject.Device.State);
    }
}
