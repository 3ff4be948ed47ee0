using Fluidics.Runs;
using Fluidics.Simulation;

namespace Fluidics.Tests.Runs;

/// <summary>A run beside other runs, and beside a watch of its line.</summary>
public sealed class SharedBenchTests
{
    [Theory]
    [InlineData(DeviceType.ValveHub, "On,1 2", "Off,2", true)]
    [InlineData(DeviceType.ValveHub, "On,1", "Only,2", true)]
    [InlineData(DeviceType.ValveHub, "On,1", "On,2", false)]
    [InlineData(DeviceType.ControlCenter, "Pressure,100", "Pressure,48V200 50", true)]
    [InlineData(DeviceType.ControlCenter, "Pressure,100", "On,1", false)]
    [InlineData(DeviceType.Xavitech, "Start,", "StrokeDelay,300", true)]
    [InlineData(DeviceType.Mvp, "Initialize,", "Command,ZR", true)]
    [InlineData(DeviceType.Ampv, "Mode,Closed", "Mode,Filtration", true)]
    public async Task A_second_run_is_refused_the_parts_of_the_first_through_any_connection(
        DeviceType type,
        string first,
        string second,
        bool isRefused
    )
    {
        using var bench = new Bench(type);
        using var ctrlC = new CancellationTokenSource();
        var waiting = Prepare($"1h,unit,{first}", bench.Connect<FluidDevice>());
        var running = Background(() => waiting.Execute(ctrlC.Token));
        Until(() => waiting.State == FluidRunState.Waiting);
        var other = bench.Connect<FluidDevice>();
        var run = Prepare($",unit,{second}", other);
        bench.ForgetSent();

        var error = Record.Exception(() => run.Execute(default));

        Assert.Equal(isRefused ? FluidError.DeviceInUse : null, (error as FluidException)?.Error);
        Assert.Equal(isRefused, bench.Sent.Length == 0);
        ctrlC.Cancel();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => running);
        Prepare($",unit,{second}", other).Execute(default);
    }

    [Fact]
    public async Task A_dead_unit_that_is_polled_gets_no_exchange_in_the_middle_of_a_row()
    {
        using var bench = new Bench(DeviceType.Xavitech, options => options.Addresses = [1, 2]);
        var pump = bench.Connect<FluidDevice>();
        var dead = bench.Connect<FluidDevice>(options => options.Address = 2);
        bench.Simulator.Inject(new FaultRule(SimulatorFault.LostRequest) { Match = "00 00 00 02 02 3A" });
        Fails(FluidError.NoReply, () => dead.GetSummary());
        bench.ForgetSent();
        var run = Prepare(",unit,StrokeDelay,300\n,unit,Stop,", pump);

        // The poll asks for the line while the first frame of the row has it.
        Task? poll = null;
        Thread? poller = null;
        var record = bench.Simulator.Wire.Observer;
        bench.Simulator.Wire.Observer = (request, fault) =>
        {
            record!(request, fault);
            if (poll is null && request[6] == 0x81)
            {
                poll = Background(() =>
                {
                    poller = Thread.CurrentThread;
                    Fails(FluidError.NoReply, () => dead.GetSummary());
                });
                Until(() => poller?.ThreadState.HasFlag(ThreadState.WaitSleepJoin) == true);
            }
        };
        run.Happened += news => Until(() => news is not RowConfirmed || pump.Link.Bus.Lock.Waiting == 0);
        run.Execute(default);
        await poll!;

        Assert.Matches("^1+2+$", string.Concat(bench.Sent.Select(frame => frame[3])));
    }

    private static ProtocolRun Prepare(string rows, FluidDevice device) =>
        new(
            RunPlan.For(ProtocolSheet.Parse("At,Device,Action,Value\n" + rows, "p.csv"), [device]),
            new RunOptions { RealTime = true }
        );
}
