using Fluidics.Runs;
using Fluidics.Simulation;

namespace Fluidics.Tests.Runs;

public sealed class LatenessTests : IDisposable
{
    private readonly RunBench _bench = new();

    private double[] Started => [.. _bench.Results.Select(result => result.Started.TotalSeconds)];

    private string Warnings => string.Join(" | ", _bench.ReadJournal()[0].Run.Warnings);

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void A_process_that_stands_still_cuts_no_dose_short_and_says_that_it_was_late()
    {
        StandStill(from: 0.5, to: 4);

        _bench.Run("1s,a,On,1\n3s,a,Off,1\n100s,a,On,2");

        Assert.Equal([4, 5.9, 100], Started, Near);
        Assert.Matches(@"^At 0:00:0(3\.99|4\.0)\d+: Row 2 \(a On 1\) started 3 s late[^|]*$", Warnings);
        Assert.Contains("\"event\":\"late\"", File.ReadAllText(_bench.Journal));
    }

    [Theory]
    [InlineData("0s,b,On,1\n100ms,a,On,1\n1100ms,a,Off,1")]
    [InlineData("0s,b,On,1\n,a,On,1\n1s,a,Off,1")]
    public void A_slow_row_above_cuts_no_dose_short(string rows)
    {
        _bench.B.Inject(SimulatorFault.LostRequest, "VALVE!", count: 2);

        _bench.Run(rows);

        Assert.True(Started[1] > 2);
        Assert.InRange(Started[2] - Started[1], 0.94, 1);
    }

    [Fact]
    public void Overdue_passes_keep_their_distance_and_catch_up()
    {
        StandStill(from: 5, to: 35);

        _bench.Run("0s,a,On,1\n1s,a,Off,1", new RunOptions { Repeat = 100, RepeatInterval = Ms(10_000) });

        var gaps = Started.Zip(Started[1..], (before, after) => after - before).ToArray();
        Assert.All(gaps.Where((_, index) => index % 2 == 0), dose => Assert.InRange(dose, 0.95 - 1e-6, 1 + 1e-6));
        Assert.All(gaps.Where((_, index) => index % 2 == 1), pause => Assert.True(pause >= (9 * 0.95) - 1e-6));
        Assert.Equal(991, Started[^1]);
    }

    [Fact]
    public void A_short_gap_may_lose_twenty_milliseconds()
    {
        StandStill(from: 0.05, to: 0.6);

        _bench.Run("100ms,a,On,1\n200ms,a,Off,1");

        Assert.Equal([0.6, 0.68], Started, Near);
    }

    [Theory]
    [InlineData("0s,a,On,1\n2s,a,Off,1")]
    [InlineData("0s,a,On,1\n+2s,b,Off,1\n,a,Off,1")]
    public void Something_that_flowed_too_long_is_said(string rows)
    {
        StandStill(from: 1, to: 7);

        _bench.Run(rows);

        Assert.Contains("a Valve 1 flowed 5 s longer than planned", Warnings);
        Assert.Contains("\"event\":\"overrun\"", File.ReadAllText(_bench.Journal));
    }

    [Fact]
    public void Lateness_under_a_second_is_no_warning()
    {
        StandStill(from: 0.5, to: 1.9);

        _bench.Run("0s,a,On,1\n1s,a,Off,1");

        Assert.Equal("", Warnings);
    }

    [Fact]
    public void Past_the_limit_the_late_row_is_not_sent_and_the_run_ends_safe()
    {
        StandStill(from: 0.5, to: 4);
        var options = new RunOptions { JournalPath = _bench.Journal, MaxLateness = Ms(2000) };

        var error = Fails(FluidError.RunLate, () => _bench.Run("0s,b,On,1\n1s,a,On,1", options));

        Assert.Contains("stopped before row 3", error.Message);
        Assert.DoesNotContain("<VALVE!:1:1", _bench.A.SentText);
        Assert.Equal(("|", RunOutcome.Faulted), (_bench.Open, _bench.ReadJournal()[0].Run.Outcome));
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 0.015;

    /// <summary>Time passes while nothing of the run happens, as in a suspend.</summary>
    private void StandStill(double from, double to)
    {
        var clock = _bench.A.Simulator.Wire.Clock;
        clock.Schedule(Ms(from * 1000), () => clock.Pause(Ms((to - from) * 1000)));
    }
}
