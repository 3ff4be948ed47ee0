using Fluidics.Elveflow;
using Fluidics.Runs;
using Fluidics.Simulation;

namespace Fluidics.Tests.Runs;

public sealed class RunFaultTests : IDisposable
{
    private const string Rows = "0s,a,On,1\n1s,b,On,2\n1h,b,On,3\n2h,a,On,4";
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void One_bad_row_keeps_all_from_running()
    {
        var error = Fails(FluidError.InvalidFile, () => _bench.Run(Rows + "\n3h,a,On,17\n,c,On,1"));
        Assert.Matches("(?s)2 problems.*Row 6, Value: Valve 17.*Row 7, Device: No device 'c'", error.Message);
        Assert.Equal(0, _bench.WriteCount);
        Assert.False(File.Exists(_bench.Journal));
    }

    [Fact]
    public void A_silent_device_keeps_the_run_from_beginning()
    {
        _bench.B.Inject(SimulatorFault.LostRequest, count: 100);
        Assert.Contains("Row 3 needs this device", Fails(FluidError.NoReply, () => _bench.Run(Rows)).Message);
        Assert.Equal(0, _bench.WriteCount);
    }

    [Fact]
    public void A_refused_row_is_named_and_every_device_goes_to_its_safe_state()
    {
        _bench.Devices[0].SafeState = [DeviceFamily.Of(DeviceType.ValveHub).ParseAction("On", "16", Labels.None)];
        var error = Fails(FluidError.DeviceRefused, () =>
            _bench.Run(Rows, after: row => When(row.Row == 3, () => ((ValveHub)_bench.Devices[1]).Suspend()))
        );
        Assert.Contains("Row 4 (b On 3) failed", error.Message);
        Assert.Equal(("b", "P0"), (error.Device, error.DeviceCode));
        Assert.Equal("16|", _bench.Open);

        var (run, rows, _) = Assert.Single(_bench.ReadJournal());
        Assert.Equal((RunOutcome.Faulted, RowStatus.Failed), (run.Outcome, rows[^1].Status));
    }

    [Fact]
    public void An_unplug_leaves_its_row_in_doubt_and_says_which_device_is_not_safe()
    {
        _bench.B.Inject(SimulatorFault.Unplug, "VALVE!:3");
        var error = Assert.Throws<FluidException>(() => _bench.Run(Rows));
        Assert.Matches(@"Row 4 \(b On 3\) is in doubt.*b could NOT be put in its safe state", error.Message);
        Assert.DoesNotContain("a could NOT", error.Message);
        Assert.Equal("|2, 3", _bench.Open);

        var (run, rows, _) = Assert.Single(_bench.ReadJournal());
        Assert.Equal(RowStatus.InDoubt, rows[^1].Status);
        Assert.Equal([("a", true), ("b", false)], run.SafeStates.Select(safe => (safe.Device, safe.Problem is null)));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cancelling_stops_the_run_and_makes_it_safe(bool realTime)
    {
        using var cancel = new CancellationTokenSource();
        var options = new RunOptions { JournalPath = _bench.Journal, RealTime = realTime };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            _bench.Run(",a,On,1\n,b,On,2\n1h,b,On,3", options, row => When(row.Row == 3, cancel.Cancel), cancel.Token)
        );
        Assert.Equal("|", _bench.Open);
        Assert.Equal(
            "The run stopped before row 4. Every device of the run is in its safe state.",
            _bench.LastRun!.Ending.Notice
        );

        var run = Assert.Single(_bench.ReadJournal()).Run;
        Assert.Equal(RunOutcome.Cancelled, run.Outcome);
        Assert.Contains("No row is in doubt. To go on, use -StartRow 4.", run.Findings());
    }

    [Fact]
    public async Task A_stop_from_elsewhere_ends_a_waiting_run_so_that_nothing_reopens()
    {
        var run = Background(() => _bench.Run(",a,On,1\n,b,On,2\n1h,a,On,3", new RunOptions { RealTime = true }));
        Until(() => _bench.Results.Count == 2);
        _bench.Devices[0].Stop();
        Assert.Equal(FluidError.OperationStopped, (await Assert.ThrowsAsync<FluidException>(() => run)).Error);
        Assert.Equal("|", _bench.Open);
    }

    [Fact]
    public void A_device_that_no_row_names_is_left_alone()
    {
        ((ValveHub)_bench.Devices[1]).SetValves([7], ValveState.On);
        _bench.A.Inject(SimulatorFault.LostRequest, "VALVE!:2:1", count: 100);
        Assert.Throws<FluidException>(() => _bench.Run(",a,On,1\n,a,On,2"));
        Assert.Equal("|7", _bench.Open);
    }

    private static void When(bool condition, Action work)
    {
        if (condition)
        {
            work();
        }
    }
}
