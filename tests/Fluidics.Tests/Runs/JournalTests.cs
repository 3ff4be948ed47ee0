using System.Runtime.CompilerServices;
using System.Text.Json;
using Fluidics.Runs;

namespace Fluidics.Tests.Runs;

public sealed class JournalTests : IDisposable
{
    private const string Rows = "0s,a,On,1,\"é \"\"<b>\"\"\n\\\"\n1.5s,b,Only,2\n+1s,a,Off,1";
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    /// <summary>The sample is never edited: it stands for the journals that users have kept.</summary>
    [Fact]
    public void A_version_1_journal_opens()
    {
        var skipped = new List<int>();
        var runs = RunRecord.ReadAll(Sample(), skipped.Add, default);
        Assert.Equal([13], skipped);
        Assert.Equal([RunOutcome.Unfinished, RunOutcome.Faulted], runs.Select(record => record.Run.Outcome));
        Assert.Equal(
            [
                "1 2 hub On Confirmed",
                "1 3 pump Start Confirmed",
                "1 4 pump Stop InDoubt",
                "2 4 pump Stop Confirmed",
                "2 5 hub Off Failed",
            ],
            runs.SelectMany(record => record.Rows)
                .Select(row => $"{row.Run} {row.Row} {row.Device} {row.Action} {row.Status}")
        );

        var (first, late) = (runs[0].Rows[0], runs[0].Rows[1]);
        Assert.Equal(("1 4", "Tampon dilué", TimeSpan.FromTicks(61_000)), (first.Value, first.Note, first.Confirmed));
        Assert.Equal((Ms(50), true), (late.Lateness, late.IsLate));
        Assert.Equal(
            new DateTime(2026, 3, 2, 20, 2, 0, DateTimeKind.Utc).AddTicks(1000),
            runs[0].Rows[2].Time.ToUniversalTime()
        );
        Assert.Contains(runs[0].Run.Findings(), finding =>
            finding.StartsWith("Row 4 (pump Stop) is in doubt", StringComparison.Ordinal)
        );
        Assert.Contains("hub could not be put in its safe state. The hub refused the command.", runs[1].Run.Findings());
    }

    [Fact]
    public void It_reads_back_as_the_results_and_is_json_to_another_reader()
    {
        _bench.Run(Rows);
        Assert.Equal(
            _bench.Results.Select(row => JsonSerializer.Serialize(row)),
            Assert.Single(_bench.ReadJournal()).Rows.Select(row => JsonSerializer.Serialize(row))
        );
        var sending = File.ReadLines(_bench.Journal)
            .Select(line => JsonElement.Parse(line))
            .Where(line => line.TryGetProperty("note", out _));
        Assert.Equal("é \"<b>\"\n\\", Assert.Single(sending).GetProperty("note").GetString());
    }

    [Fact]
    public void A_row_is_in_the_file_before_it_is_on_the_wire()
    {
        var seen = new List<string>();
        _bench.A.Simulator.Wire.Observer = (request, _) =>
            seen.AddRange(
                request.Contains((byte)'!')
                    ? [string.Join(" ", _bench.ReadJournal()[0].Rows.Select(row => row.Status))]
                    : []
            );
        _bench.Run(Rows);
        Assert.Equal(["InDoubt", "Confirmed Confirmed InDoubt"], seen);
    }

    [Fact]
    public void Cut_at_any_byte_it_confirms_only_what_was_confirmed()
    {
        _bench.Run(Rows);
        var whole = File.ReadAllText(_bench.Journal);
        for (var length = whole.IndexOf('\n'); length < whole.Length - 1; length += 3)
        {
            File.WriteAllText(_bench.Journal, whole[..length]);
            var lines = whole[..length].Split('\n').Where(line => line.EndsWith('}')).ToArray();
            var runs = RunRecord.ReadAll(_bench.Journal, _ => { }, default);
            var rows = runs.SelectMany(record => record.Rows).ToArray();
            Assert.Equal(lines.Count(line => line.Contains("\"sending\"")), rows.Length);
            Assert.Equal(
                lines.Count(line => line.Contains("\"confirmed\"")),
                rows.Count(row => row.Status == RowStatus.Confirmed)
            );
            Assert.All(runs, record => Assert.Equal(RunOutcome.Unfinished, record.Run.Outcome));
        }
    }

    [Fact]
    public void A_run_appended_after_a_cut_line_is_whole()
    {
        _bench.Run(Rows);
        var whole = File.ReadAllText(_bench.Journal);
        File.WriteAllText(
            _bench.Journal,
            whole[..(whole.LastIndexOf("\"confirmed\"", StringComparison.Ordinal) + 20)] + "\0\0\0"
        );
        _bench.Run(Rows, new RunOptions { JournalPath = _bench.Journal, StartRow = 4 });

        var runs = RunRecord.ReadAll(_bench.Journal, _ => { }, default);
        Assert.Equal(
            [(4, RowStatus.InDoubt), (4, RowStatus.Confirmed)],
            runs.Select(record => (record.Rows[^1].Row, record.Rows[^1].Status))
        );
        Assert.Equal(RunOutcome.Completed, runs[1].Run.Outcome);
    }

    [Theory]
    [InlineData("At,Device,Action,Value\n", "not a Fluidics journal")]
    [InlineData("{\"format\":\"fluidics-trace\",\"version\":1}\n", "not a Fluidics journal")]
    [InlineData("{\"format\":\"fluidics-journal\",\"version\":2}\n", "has version 2")]
    public void Another_file_is_neither_read_nor_written(string text, string cause)
    {
        File.WriteAllText(_bench.Journal, text);
        Assert.Contains(cause, Fails(FluidError.InvalidFile, () => _bench.ReadJournal()).Message);
        Assert.Contains(cause, Fails(FluidError.InvalidFile, () => _bench.Run(Rows)).Message);
        Assert.Equal((text, 0), (File.ReadAllText(_bench.Journal), _bench.WriteCount));
    }

    [Fact]
    public void Saved_again_as_utf16_it_is_read_but_not_added_to()
    {
        _bench.Run(Rows);
        File.WriteAllText(
            _bench.Journal,
            File.ReadAllText(_bench.Journal).ReplaceLineEndings("\r\n"),
            System.Text.Encoding.Unicode
        );
        Assert.Contains("not added to", Fails(FluidError.InvalidFile, () => _bench.Run(Rows)).Message);
        Assert.Equal(3, Assert.Single(_bench.ReadJournal()).Rows.Count);
    }

    [Fact]
    public void A_second_run_cannot_write_into_a_journal_in_use()
    {
        using var first = JournalFile.OpenWrite(_bench.Journal);
        Assert.Contains("Another run", Fails(FluidError.InvalidFile, () => _bench.Run(Rows)).Message);
    }

    [Fact]
    public void Unknown_events_and_fields_are_passed_over()
    {
        _bench.Run(Rows);
        File.WriteAllText(
            _bench.Journal,
            File.ReadAllText(_bench.Journal)
                .Replace(
                    "{\"event\":\"confirmed\",",
                    "{\"event\":\"flow\",\"rate\":2}\n{\"extra\":[1],\"event\":\"confirmed\","
                )
        );
        Assert.Equal(3, _bench.ReadJournal()[0].Rows.Count(row => row.Status == RowStatus.Confirmed));
    }

    [Fact]
    public void Whole_numbers_may_have_been_rewritten_with_a_point()
    {
        _bench.Run(Rows);
        File.WriteAllText(
            _bench.Journal,
            System.Text.RegularExpressions.Regex.Replace(
                File.ReadAllText(_bench.Journal),
                "(\":[0-9]+)([,}])",
                "$1.0$2"
            )
        );
        Assert.Equal([2, 3, 4], _bench.ReadJournal()[0].Rows.Select(row => row.Row));
    }

    [Fact]
    public void A_run_of_several_passes_says_how_far_it_came()
    {
        using var cancel = new CancellationTokenSource();
        var options = new RunOptions { JournalPath = _bench.Journal, Repeat = 5 };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            _bench.Run(Rows, options, row => (row.Pass == 3 ? cancel : null)?.Cancel(), cancel.Token)
        );
        Assert.Matches(
            "-StartRow 3.*pass 3 of 5.*Safe states have undone",
            string.Join(" ", _bench.ReadJournal()[0].Run.Findings())
        );
    }

    [Fact]
    public void States_carry_the_names_of_valves()
    {
        _bench.Devices[0].Labels = new Labels([new("inlet", 4)]);
        _bench.Run(",a,On,inlet 5");
        Assert.Equal(
            ["Valve 4 (inlet)", "Valve 5"],
            _bench.ReadJournal()[0].States.Select(change => change.State.Part)
        );
    }

    private static string Sample([CallerFilePath] string here = "") =>
        Path.Combine(Path.GetDirectoryName(here)!, "Samples", "journal-v1.jsonl");
}
