using Fluidics.Files;
using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

/// <summary>A disk that stalls or fails under a run in real time.</summary>
public sealed class SlowJournalTests : IDisposable
{
    private readonly RunBench _bench = new();
    private readonly ManualResetEventSlim _mended = new();

    public void Dispose()
    {
        _mended.Set();
        _bench.Dispose();
    }

    [Fact]
    public async Task A_flush_that_never_returns_holds_up_no_row()
    {
        var run = Background(() => Run(",a,On,1\n+150ms,a,On,2\n+150ms,a,Off,all", sync: _mended.Wait));

        Until(() => _bench.Results.Count == 3);

        Assert.Equal("|", _bench.Open);
        _mended.Set();
        await run;
    }

    [Fact]
    public async Task A_write_that_stalls_holds_up_no_closing_row()
    {
        var run = Background(() => Run(",a,On,1\n+150ms,a,Off,1", write: StallAt("confirmed")));

        Until(() => _bench.Results.Count == 2);

        Assert.Equal("|", _bench.Open);
        _mended.Set();
        await run;
        Assert.Equal(RunOutcome.Completed, _bench.ReadJournal()[0].Run.Outcome);
    }

    [Fact]
    public async Task A_row_that_cannot_be_recorded_in_time_is_not_sent_and_the_run_ends_safe()
    {
        var run = Background(() => Run(",a,On,1\n,b,On,2\n+1s,a,Off,1", write: StallAt("confirmed")));

        Until(() => _bench.A.SentText.Contains("<VALVS!:0"));
        _mended.Set();

        Assert.Equal(FluidError.InvalidFile, (await Assert.ThrowsAsync<FluidException>(() => run)).Error);
        Assert.DoesNotContain("<VALVE!:2:1", _bench.B.SentText);
        var record = Assert.Single(_bench.ReadJournal());
        Assert.Equal([2], record.Rows.Select(row => row.Row));
        Assert.Contains("No row is in doubt. To go on, use -StartRow 3.", record.Run.Findings());
    }

    [Theory]
    [InlineData("+100ms,b,On,2\n+150ms,a,Off,1", "150 ms")]
    [InlineData("+100ms,b,On,2\n,a,Off,1", "100 ms")]
    [InlineData(",b,On,2\n+1min,a,Off,1", "3 s")]
    [InlineData(",b,On,2\n,a,Off,1", "400 ms")]
    public async Task A_record_is_not_waited_for_past_the_end_of_a_short_pulse(string rows, string limit)
    {
        var run = Background(() => Run($",a,On,1\n{rows}", write: StallAt("confirmed")));

        Until(() => _bench.A.SentText.Contains("<VALVS!:0"));
        _mended.Set();

        Assert.Contains($"a line in {limit},", (await Assert.ThrowsAsync<FluidException>(() => run)).Message);
    }

    [Theory]
    [InlineData("confirmed", "1h,a,Off,1")]
    [InlineData("end", ",a,On,2")]
    public void Any_failure_of_a_write_is_a_named_error_after_the_safe_state(string failing, string lastRow)
    {
        void Write(string lines) =>
            _ = lines.Contains($"\"{failing}\"") ? throw new InvalidOperationException("odd") : 0;

        var error = Fails(FluidError.InvalidFile, () => Run(",a,On,1\n" + lastRow, Write));

        Assert.Matches("Cannot write .*run.jsonl: odd.* Every device of the run is in its safe state", error.Message);
        Assert.Equal("|", _bench.Open);
    }

    [UnixTheory]
    [InlineData("deleted")]
    [InlineData("emptied")]
    [InlineData("replaced")]
    public void A_journal_that_is_taken_away_says_so_and_gets_the_rest_of_the_run(string how)
    {
        void TakeAway()
        {
            File.Copy(_bench.Journal, _bench.Journal + ".copy");
            Action take = how switch
            {
                "deleted" => () => File.Delete(_bench.Journal),
                "emptied" => () => File.WriteAllText(_bench.Journal, ""),
                _ => () => File.Move(_bench.Journal + ".copy", _bench.Journal, overwrite: true),
            };
            take();
        }

        // A row's record has been written by the time that it is on the wire.
        _bench.A.Simulator.Wire.Observer = (request, _) =>
            (request.SequenceEqual(Ascii("<VALVE!:1:1\n")) ? TakeAway : (Action?)null)?.Invoke();
        _bench.Run(",a,On,1\n,a,On,2");

        var last = RunRecord.ReadAll(_bench.Journal, _ => { }, default)[^1];
        Assert.Equal((RunOutcome.Completed, 3), (last.Run.Outcome, last.Rows[^1].Row));
        Assert.Contains("deleted, emptied or replaced", Assert.Single(last.Run.Warnings));
    }

    private Action<string> StallAt(string name) =>
        lines => _ = lines.Contains($"\"{name}\"") && _mended.Wait(Timeout.Infinite);

    private void Run(string rows, Action<string>? write = null, Action? sync = null) =>
        _bench.Run(
            rows,
            new RunOptions
            {
                RealTime = true,
                JournalPath = _bench.Journal,
                OpenJournal = path => new TroubledFile(JournalFile.OpenWrite(path), write, sync),
            }
        );

    private sealed class TroubledFile(ILogFile file, Action<string>? write, Action? sync) : ILogFile
    {
        public string Path => file.Path;

        public bool ReopenIfReplaced() => file.ReopenIfReplaced();

        public void Append(string lines)
        {
            write?.Invoke(lines);
            file.Append(lines);
        }

        public void Sync() => sync?.Invoke();

        public void Dispose() => file.Dispose();
    }
}
