using Fluidics.Runs;
using Fluidics.Simulation;
using static Fluidics.Tests.Methods.PlumbedBench;

namespace Fluidics.Tests.Methods;

/// <summary>What the error, the journal and the report say of a method that has ended early.</summary>
public sealed class EarlyEndTests : IDisposable
{
    private readonly PlumbedBench _bench = new(Pumped);
    private readonly string _journal = Path.Combine(Path.GetTempPath(), $"fluidics-{Guid.NewGuid()}.jsonl");

    private RunOptions Journaled => new() { JournalPath = _journal };

    public void Dispose()
    {
        _bench.Dispose();
        File.Delete(_journal);
    }

    [Theory]
    [InlineData("PBS,Dose,1 mL", "had not started its feed")]
    [InlineData("PBS,Select", "had not finished selecting its route")]
    public void A_lost_write_of_a_route_is_the_only_doubt(string row, string fate)
    {
        var error = Fails(FluidError.OutcomeUnknown, () => _bench.Run($",{row}", Journaled, news =>
            {
                if (news is Moved)
                {
                    _bench.Line("hub").Inject(SimulatorFault.LostRequest, "!", count: 3);
                }
            }));

        Assert.Contains($") {fate}, and the run stopped.", error.Message);
        Assert.DoesNotContain("pump start", _bench.Order);
        Assert.DoesNotMatch("cut short|no row is in doubt", string.Join(" ", Read().Run.Findings()));
    }

    [Fact]
    public void A_flow_that_is_no_dose_is_known_after_a_kill()
    {
        _bench.Run(",PBS,Dose,1 mL; ,Probe,Select; ,pump,Start; ,,Wait,1min; ,pump,Stop", Journaled);
        Assert.Matches(@"^Probe 50\d(\.\d)? µL, PBS 1 mL$", Totals(Read()));

        var lines = File.ReadAllLines(_journal);
        File.WriteAllLines(_journal, lines[..(Array.FindIndex(lines, line => line.Contains("\"holding\"")) + 1)]);

        Assert.Equal("Probe unknown, PBS 1 mL", Totals(Read()));
        Assert.Contains("Probe began to flow at 0:02:0", string.Join(" ", Read().Run.Findings()));
        Assert.Single(lines, line => line.Contains("\"flowing\""));
    }

    [Theory]
    [InlineData(0, 100, false)]
    [InlineData(20, 30_000, false)]
    [InlineData(20, 5_000, true)]
    public void A_Waste_that_lasts_too_long_is_held_to_the_limit(int stall, int limit, bool endsRun)
    {
        var (clock, events) = (_bench.Line("pool").Simulator.Wire.Clock, new List<RunEvent>());
        var options = new RunOptions { MaxLateness = Ms(limit) };
        clock.Schedule(Ms(12_000), () => clock.Pause(Ms(stall * 1000)));

        var error = Record.Exception(() => _bench.Run(",pool,Mode,Waste 10s; ,hub,On,1", options, events.Add));

        Assert.Equal(endsRun ? FluidError.RunLate : null, (error as FluidException)?.Error);
        Assert.Equal(endsRun ? "" : "1", _bench.Open);
        Assert.Equal(stall > 0 ? 1 : 0, events.Count(news => news is RunWarned { Kind: WarningKind.Overrun }));

        // The Waste is on record as done, so that a resumed run does not drain the pool again.
        Assert.Contains(events, news => news is RowConfirmed { Row.Device: "pool" });
    }

    private static string Totals(RunRecord record) =>
        string.Join(
            ", ",
            RunChain.Join([record])[0].Liquids.ByLiquid.Select(same => $"{same.Key} {ChainLiquids.Amount(same)}")
        );

    private RunRecord Read() => RunRecord.ReadAll(_journal, line => Assert.Fail($"Line {line}"), default)[0];
}
