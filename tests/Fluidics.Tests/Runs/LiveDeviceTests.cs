using Fluidics.Hamilton;
using Fluidics.Runs;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using Fluidics.Simulation.Hamilton;

namespace Fluidics.Tests.Runs;

public class LiveDeviceTests
{
    [Fact]
    public void A_position_that_the_valve_lacks_is_found_in_every_row_before_the_run()
    {
        using var bench = new Bench(DeviceType.Mvp);
        bench.Unit<SimulatedMvp>().ValveType = MvpValveType.FourWay;
        var selector = bench.Connect<Mvp>();
        selector.Initialize();
        var plan = Plan(",unit,Position,2\n1h,unit,Position,7\n2h,unit,Position,7", selector);
        Assert.Equal(
            [(3, ProtocolSeverity.Error), (4, ProtocolSeverity.Error)],
            plan.Problems.Select(problem => (problem.Row, problem.Severity))
        );
    }

    [Fact]
    public void A_long_ramp_is_not_asked_about_row_by_row_but_a_missing_module_after_it_is_found()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<FluidDevice>();
        string Ramp(int rows) =>
            string.Concat(Enumerable.Range(1, rows).Select(i => $",unit,Pressure,48V200 {i / 10}.{i % 10}\n"));
        Assert.Equal(1002, Assert.Single(Plan(Ramp(1000) + ",unit,Pressure,48V999 5", center).Problems).Row);

        var asked = bench.Sent.Length;
        bench.ForgetSent();
        Plan(Ramp(200) + ",unit,Pressure,48V999 5", center);
        Assert.InRange(asked, 1, bench.Sent.Length * 11 / 10);
    }

    [Fact]
    public void A_device_that_cannot_be_asked_is_one_warning()
    {
        using var bench = new Bench(DeviceType.Mvp);
        var selector = bench.Connect<FluidDevice>();
        bench.Inject(SimulatorFault.LostRequest, count: 100);
        Assert.Equal(
            ProtocolSeverity.Warning,
            Assert.Single(Plan(",unit,Position,2\n,unit,Position,3", selector).Problems).Severity
        );
    }

    [Fact]
    public void A_module_keeps_its_own_safe_state_when_its_router_is_stopped_too()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var center = bench.Connect<FluidDevice>();
        using var hub = FluidDevice.Connect(
            new ConnectionOptions(DeviceType.ValveHub)
            {
                Via = center,
                SerialNumber = "V00001",
                Name = "hub",
            }
        );
        hub.SafeState = [DeviceFamily.Of(DeviceType.ValveHub).ParseAction("On", "16", Labels.None)];

        using var cancel = new CancellationTokenSource();
        var run = new ProtocolRun(Plan(",hub,On,1\n1h,unit,On,1", hub, center), new RunOptions { RealTime = true });
        Assert.ThrowsAny<OperationCanceledException>(() => run.Execute(_ => cancel.Cancel(), cancel.Token));
        Assert.Equal([16], bench.Unit<SimulatedControlCenter>().GetModule("V00001").ValveHub!.OpenValves);
    }

    private static RunPlan Plan(string rows, params FluidDevice[] devices) =>
        RunPlan.For(ProtocolSheet.Parse("At,Device,Action,Value\n" + rows, "p.csv"), devices);
}
