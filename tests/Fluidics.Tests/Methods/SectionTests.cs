using Fluidics.Runs;
using static Fluidics.Tests.Methods.PlumbedBench;

namespace Fluidics.Tests.Methods;

public sealed class SectionTests
{
    [Theory]
    [InlineData(",hub,On,1; ,,Wait,1min; +5s,hub,Off,1", 1, "0 65")]
    [InlineData("10s,hub,On,1; ,,Wait,1min; ,,Section,B; 5s,hub,Off,1; 20s,hub,On,1", 1, "10 75 90")]
    [InlineData(",,Section,A; 5s,hub,On,1; 1min,,Section,B; 5s,hub,Off,1", 2, "5 65 70 130")]
    [InlineData(",hub,On,1; +1s,hub,Off,1; ,,Wait,9s", 2, "0 1 10 11")]
    public void Times_count_from_the_section_and_a_last_wait_is_waited_out(string rows, int repeat, string seconds)
    {
        using var bench = new PlumbedBench("");
        var results = bench.Run(rows, new RunOptions { Repeat = repeat }).Where(row => row.Device == "hub").ToList();
        Assert.Equal(seconds, string.Join(' ', results.Select(row => Math.Round(row.Started.TotalSeconds))));
        Assert.DoesNotContain(results, row => row.IsLate);
    }

    [Theory]
    [InlineData(",pump,Start; ,,Wait,20h; ,,Section,B; 10h,pump,Stop", 1)]
    [InlineData(",pump,Start; ,,Section,B; 10h,pump,Stop", 1)]
    [InlineData(",hub,On,1; +1s,pump,Start", 2)]
    public void A_row_with_no_time_is_not_late_for_what_a_pump_is_asked_after_its_start(string rows, int repeat)
    {
        using var bench = new PlumbedBench("");
        var results = bench.Run(rows, new RunOptions { Repeat = repeat });
        Assert.All(results, row => Assert.Equal(TimeSpan.Zero, row.Lateness));
    }

    [Fact]
    public void A_result_has_its_section_its_file_and_its_step_through_all_passes()
    {
        using var bench = new PlumbedBench("");
        var results = bench.Run(",hub,On,1; ,,Section,1-4; ,hub,Off,1", new RunOptions { Repeat = 2, StartStep = 3 });
        Assert.Equal(
            ["3 1 4 1-4 p.csv", "4 2 2  p.csv", "5 2 3 1-4 p.csv", "6 2 4 1-4 p.csv"],
            results.Select(row => $"{row.Step} {row.Pass} {row.Row} {row.Section} {row.Source}")
        );
    }

    [Fact]
    public void A_fixed_time_after_an_open_wait_is_warned_of()
    {
        Assert.Contains(
            "put a Section",
            Assert.Single(RunPlan.For(Sheet(",,Prompt,Go; 5s,hub,On,1"), Parse("")).Problems).Message
        );
        Assert.Empty(RunPlan.For(Sheet(",,Prompt,Go; ,,Section,A; 5s,hub,On,1"), Parse("")).Problems);
    }

    [Fact]
    public void A_rehearsal_writes_no_signal_and_passes_what_it_would_wait_for()
    {
        var file = Path.Combine(Path.GetTempPath(), $"fluidics-{Guid.NewGuid()}.txt");
        using var bench = new PlumbedBench($"Signals = @{{ scope = @{{ Path = '{file}' }} }}");
        var results = bench.Run(",scope,Signal,1; ,scope,WaitFor,0,1s; ,,Prompt,Go,1s; ,pool,WaitFor,Mode = Waste,1s");
        Assert.Equal(4, results.Count(row => row.Status == RowStatus.Confirmed));
        Assert.False(File.Exists(file));
    }
}
