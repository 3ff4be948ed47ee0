using Fluidics.Runs;
using Fluidics.Simulation;

namespace Fluidics.Tests.Runs;

public sealed class RunTimingTests : IDisposable
{
    private readonly RunBench _bench = new();

    private double[] Planned => [.. _bench.Results.Select(result => result.Planned.TotalSeconds)];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Rows_count_from_the_start_or_from_the_row_above()
    {
        _bench.Run("1s,a,On,1 4\n,b,On,2\n+1.5s,a,Off,1\n24h,b,On,3");
        var rows = _bench.Results;
        Assert.Equal(
            [Ms(1000), rows[0].Confirmed!.Value, rows[1].Confirmed!.Value + Ms(1500), TimeSpan.FromDays(1)],
            rows.Select(row => row.Planned)
        );
        Assert.All(rows, row => Assert.True(row.Started == row.Planned && row.Confirmed > row.Started && !row.IsLate));
        Assert.Equal("4|2, 3", _bench.Open);
        Assert.InRange(_bench.B.Now, TimeSpan.FromDays(1), TimeSpan.FromDays(1.001));
    }

    [Fact]
    public void The_device_hears_each_of_a_thousand_rows_at_the_same_offset()
    {
        var heard = new List<TimeSpan>();
        _bench.A.Simulator.Wire.Observer = (request, _) =>
            heard.AddRange(request.Contains((byte)'!') ? [_bench.A.Now] : []);
        _bench.Run(
            string.Concat(Enumerable.Range(0, 1000).Select(i => $"{i * 20}ms,a,{(i % 2 == 0 ? "On" : "Off")},1\n"))
        );
        Assert.Equal(1000, heard.Count);
        Assert.All(heard.Select((time, i) => time - heard[0] - Ms(i * 20)), offset =>
            Assert.InRange(offset, Ms(-2), Ms(2))
        );
    }

    [Fact]
    public void A_late_row_says_so_and_moves_no_planned_time()
    {
        _bench.A.Inject(SimulatorFault.LateReply, "VALVE!", delay: Ms(300));
        _bench.Run("0s,a,On,1\n100ms,b,On,1\n10s,b,On,2");
        Assert.Equal([false, true, false], _bench.Results.Select(row => row.IsLate));
        Assert.InRange(_bench.Results[1].Lateness, Ms(200), Ms(220));
        Assert.Equal(Ms(10_000), _bench.Results[2].Started);
    }

    [Fact]
    public void Passes_that_end_at_a_fixed_time_do_not_drift()
    {
        _bench.Run("1s,a,On,1\n10s,a,Off,1", new RunOptions { Repeat = 500 });
        Assert.Equal([4991, 5000], Planned[^2..]);
        Assert.Equal(500, _bench.Results[^1].Pass);
    }

    [Fact]
    public void Other_passes_begin_when_the_last_row_is_confirmed()
    {
        _bench.Run("0s,a,On,1\n+10s,a,Off,1", new RunOptions { Repeat = 2 });
        Assert.Equal(_bench.Results[1].Confirmed, _bench.Results[2].Planned);
    }

    [Fact]
    public void An_interval_fixes_the_start_of_each_pass()
    {
        _bench.Run(",a,On,1\n+10s,a,Off,1", new RunOptions { Repeat = 3, RepeatInterval = TimeSpan.FromHours(1) });
        Assert.Equal([0, 3600, 7200], Planned.Where((_, i) => i % 2 == 0));
    }

    [Fact]
    public void The_start_row_is_due_at_once_and_later_passes_are_whole()
    {
        _bench.Run("0s,a,On,1\n1min,b,On,2\n90s,b,On,3", new RunOptions { StartRow = 3, Repeat = 2 }, row =>
            Assert.Equal(row.Pass == 2, _bench.Open[0] == '1')
        );
        Assert.Equal([3, 4, 2, 3, 4], _bench.Results.Select(row => row.Row));
        Assert.Equal([0, 30, 30, 90, 120], Planned);
    }

    [Theory]
    [InlineData(1, 1, null, "StartRow 1 is not a row")]
    [InlineData(4, 1, null, "from 2 to 3")]
    [InlineData(null, 0, null, "Repeat 0 is out of range")]
    [InlineData(null, 2, 30, "shorter than one pass")]
    [InlineData(null, 1_000_000, 86400, "longer than 3650 days")]
    public void Bad_options_are_refused_before_anything_is_sent(int? startRow, int repeat, int? interval, string cause)
    {
        var options = new RunOptions
        {
            StartRow = startRow,
            Repeat = repeat,
            RepeatInterval = interval is { } seconds ? Ms(seconds * 1000) : null,
        };
        Assert.Contains(
            cause,
            Fails(FluidError.InvalidArgument, () => _bench.Run("0s,a,On,1\n1min,a,Off,1", options)).Message
        );
        Assert.Equal(0, _bench.WriteCount);
    }

    [Fact]
    public void One_device_on_a_real_port_keeps_the_whole_run_in_real_time()
    {
        using var served = new Bench(DeviceType.ValveHub, options =>
            (options.VirtualTime, options.Transport) = (false, SimulatorTransport.Tcp)
        );
        FluidDevice[] devices =
        [
            _bench.Devices[0],
            served.Connect<FluidDevice>(options => options.Timeout = Ms(30_000)),
        ];
        bool Rehearses(string rows, bool realTime = false) =>
            new ProtocolRun(
                RunPlan.For(ProtocolSheet.Parse("At,Device,Action,Value\n" + rows, "p.csv"), devices),
                new RunOptions { RealTime = realTime }
            ).IsRehearsal;
        Assert.Equal(
            [true, false, false],
            [Rehearses(",a,On,1"), Rehearses(",a,On,1", realTime: true), Rehearses(",a,On,1\n,unit,On,1")]
        );
    }

    [Fact]
    public void In_real_time_no_row_starts_early()
    {
        _bench.Run("30ms,a,On,1\n+30ms,a,Off,1", new RunOptions { RealTime = true });
        Assert.All(_bench.Results, row => Assert.True(row.Started >= row.Planned));
        Assert.True(_bench.Results[1].Started >= Ms(60));
    }
}
