using Fluidics.Runs;
using static Fluidics.Tests.Methods.PlumbedBench;

namespace Fluidics.Tests.Methods;

/// <summary>A killed process leaves the first lines of its journal, so these tests cut a whole one.</summary>
public sealed class ResumeTests : IDisposable
{
    private static readonly string[] Names = ["valve", "hub", "pump", "center", "pool"];

    private readonly PlumbedBench _bench = new(Pumped + Guarded);
    private readonly string _journal = Path.Combine(Path.GetTempPath(), $"fluidics-{Guid.NewGuid()}.jsonl");

    public void Dispose()
    {
        _bench.Dispose();
        File.Delete(_journal);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Wherever_a_journal_ends_no_dose_is_repeated_or_lost_in_silence(int seed)
    {
        const string Rows =
            ",,Section,Stain; ,Probe,Dose,11s; ,,Wait,5min; ,PBS,Dose,1 mL at 5 mL/min; ,,Prompt,Look; "
            + ",hub,On,Acid; +1min,Slow,Dose,13s; ,pump,Dose,14s";
        string[] pass = ["11s at 5", "12s at 2", "13s at 6", "14s at 6"];
        string[] doses = [.. pass, .. pass];
        _bench.Steer(Rows, new RunOptions { JournalPath = _journal, Repeat = 2 });
        Assert.Equal(doses, _bench.Deliveries());
        var (lines, random) = (File.ReadAllLines(_journal), new Random(seed));

        for (var count = 2; count < lines.Length - 1; count++)
        {
            var kept = lines[..count];
            File.WriteAllText(_journal, string.Join("\n", [.. kept, lines[count][..random.Next(lines[count].Length)]]));
            var begun = kept.Count(line => line.Contains("\"feeding\""));
            var isFeeding = begun > kept.Count(line => line.Contains("\"dose\":true"));
            var isValveOpen = kept[^1].Contains("\"sending\"") && kept[^1].Contains("Acid");

            // The bench is as the dead run, or anybody since, may have left it.
            var position = random.Next(1, 9);
            _bench.Do($"valve Position {position}; hub Only {(isFeeding ? "Chamber; pump Start" : "Chamber")}");
            _bench.Do($"pump StrokeDelay {(IsBorrowing(kept) ? 200 : 1000)}");
            _bench.Forget();

            InDoubtChoice? choice = null;
            if (isFeeding || isValveOpen)
            {
                Assert.Equal(FluidError.OutcomeUnknown, Assert.Throws<FluidException>(() => Resume(Rows)).Error);
                Assert.Empty(_bench.Order);
                choice = random.Next(2) == 0 ? InDoubtChoice.Repeat : InDoubtChoice.Skip;
            }

            Resume(Rows, choice);
            var first = isFeeding && choice == InDoubtChoice.Repeat ? begun - 1 : begun;
            Assert.Equal(
                $"After {kept[^1]}: {string.Join(", ", doses[first..])}",
                $"After {kept[^1]}: {string.Join(", ", _bench.Deliveries(position))}"
            );
            Assert.Equal((false, 1000), (_bench.Pump.IsPumping, _bench.Pump.StrokeDelay));
            Assert.True(Read(Rows).IsComplete);
        }
    }

    [Theory]
    [InlineData(InDoubtChoice.Finish, "40s at 2", "5s at 2")]
    [InlineData(InDoubtChoice.Repeat, "60s at 2", "5s at 2")]
    [InlineData(InDoubtChoice.Skip, "5s at 2")]
    public void A_dose_that_a_stop_has_cut_needs_a_choice(InDoubtChoice choice, params string[] expected)
    {
        const string Rows = ",Probe,Select; ,PBS,Dose,5 mL at 5 mL/min; ,pump,Dose,5s";
        Interrupt(Rows, run => run.RequestStop("Stopped."));
        Assert.Equal(1000, _bench.Pump.StrokeDelay);

        Assert.Contains("cut short after 20", Assert.Throws<FluidException>(() => Resume(Rows)).Message);
        Assert.Empty(_bench.Order);
        Resume(Rows, choice);
        Assert.Equal(expected, _bench.Deliveries(2));
        Assert.Equal(1000, _bench.Pump.StrokeDelay);
    }

    [Theory]
    [InlineData(",PBS,Dose,1min", true)]
    [InlineData(",PBS,Dose,1min", false)]
    [InlineData(",PBS,Select; ,pump,Start; ,,Wait,1min; ,pump,Stop", true)]
    [InlineData(",PBS,Select; ,pump,Start; ,,Wait,1min; ,pump,Stop", false)]
    public void What_a_suspension_has_held_up_is_given_without_a_question(string rows, bool isKilled)
    {
        var error = Interrupt(rows, run => run.Control.Suspend());
        Assert.DoesNotContain("in doubt", error.Message);
        if (isKilled)
        {
            CutAfter("suspended");
        }

        Assert.DoesNotContain("is in doubt: it may", Findings());
        Resume(rows, after: TimeSpan.FromHours(1));
        Assert.Equal(["40s at 2"], _bench.Deliveries(2));
    }

    [Theory]
    [InlineData(0, 600)]
    [InlineData(240, 360)]
    [InlineData(9000, 0)]
    public void Time_spent_dead_counts_as_waited(int dead, int left)
    {
        const string Rows = ",PBS,Dose,1h; ,,Wait,10min; ,pump,Start; +10s,pump,Stop";
        _bench.Steer(Rows, new RunOptions { JournalPath = _journal });
        CutAfter("holding");
        _bench.Forget();
        _bench.Warnings.Clear();
        var began = _bench.Line("pump").Now;

        Resume(Rows, after: TimeSpan.FromSeconds(dead));
        Assert.Equal(left, (_bench.Changes.Find(change => change.What == "pump start").At - began).TotalSeconds, 1.0);
        Assert.Equal(["10s at 2"], _bench.Deliveries(2));
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public void A_skipped_row_counts_as_done_so_the_rows_below_find_its_valve()
    {
        const string Rows = ",PBS,Select; ,valve,Position,7; ,pump,Dose,5s";
        _bench.Steer(Rows, new RunOptions { JournalPath = _journal });
        CutAfter("\"action\":\"Position\"");
        _bench.Forget();
        Resume(Rows, InDoubtChoice.Skip);
        Assert.Equal(["5s at 7"], _bench.Deliveries(7));
    }

    [Theory]
    [InlineData("DeviceFault", true)]
    [InlineData("VerifyFailed", true)]
    [InlineData("DeviceRefused", false)]
    public void A_backwash_that_failed_on_its_way_is_not_repeated_unasked(string error, bool isInDoubt)
    {
        const string Rows = ",pool,Mode,Backwash";
        _bench.Steer(Rows, new RunOptions { JournalPath = _journal });
        CutAfter("sending");
        File.AppendAllLines(
            _journal,
            [$$"""{"event":"stopping","at":30,"row":2,"pass":1,"status":"Failed","error":"{{error}}"}"""]
        );
        Assert.Equal(isInDoubt, Read(Rows).IsInDoubt(_bench.Plan(Rows).Steps[0].Action));
    }

    [Theory]
    [InlineData("\0\0\0\0")]
    [InlineData("{\"event\":\"sen\0\0\0\0")]
    [InlineData("{\"event\":\"sending\" \"step\":2}")]
    [InlineData("{\"event\":\"sending\",\"at\":\"soon\"}")]
    [InlineData("\0\0\0\0{\"event\":\"warning\",\"at\":99}")]
    public void A_step_whose_record_was_destroyed_is_not_repeated_unasked(string damage)
    {
        const string Rows = ",hub,On,Acid; ,pool,Mode,Backwash";
        _bench.Steer(Rows, new RunOptions { JournalPath = _journal });
        CutAfter("confirmed");
        File.AppendAllText(_journal, damage);
        _bench.Forget();

        var error = Assert.Throws<FluidException>(() => Resume(Rows));
        Assert.Equal(FluidError.OutcomeUnknown, error.Error);
        Assert.Contains($"line {File.ReadAllLines(_journal).Length} of the journal is damaged", error.Message);
        Assert.Empty(_bench.Order);

        Resume(Rows, InDoubtChoice.Repeat);
        Assert.True(Read(Rows).IsComplete);
    }

    [Fact]
    public void Damage_that_later_steps_have_passed_needs_no_choice()
    {
        const string Rows = ",hub,On,Acid; ,hub,Off,Acid; ,PBS,Dose,5s";
        _bench.Steer(Rows, new RunOptions { JournalPath = _journal });
        var lines = File.ReadAllLines(_journal);
        var first = Array.FindIndex(lines, line => line.Contains("confirmed"));
        var second = Array.FindIndex(lines, first + 1, line => line.Contains("confirmed"));
        lines[first] = "\0\0\0";
        File.WriteAllLines(_journal, lines[..(second + 1)]);
        _bench.Forget();

        Resume(Rows);
        Assert.Equal(["5s at 2"], _bench.Deliveries(2));
    }

    private static bool IsBorrowing(string[] lines) =>
        Array.FindLastIndex(lines, line => line.Contains("\"borrowed\""))
        > Array.FindLastIndex(lines, line => line.Contains("\"confirmed\""));

    private string Findings()
    {
        var findings = new List<string>();
        new JournalReader { Run = run => findings.AddRange(run.Findings()) }.Read(_journal, default);
        return string.Join(" ", findings);
    }

    /// <summary>Acts 20 s into the first dose or wait. A run that is then suspended is stopped.</summary>
    private FluidException Interrupt(string rows, Action<ProtocolRun> act)
    {
        var error = Assert.Throws<FluidException>(() =>
            _bench.Steer(rows, new RunOptions { JournalPath = _journal }, (run, news) =>
            {
                if (news is RowHolding)
                {
                    run.LetPass(20);
                    act(run);
                }
                else if (news is RunSuspended)
                {
                    run.RequestStop("Stopped.");
                }
            })
        );
        _bench.Forget();
        return error;
    }

    private void CutAfter(string text)
    {
        var lines = File.ReadAllLines(_journal);
        File.WriteAllLines(_journal, lines[..(Array.FindIndex(lines, line => line.Contains(text)) + 1)]);
    }

    private ResumePoint Read(string rows) =>
        ResumeReader.Read(_journal, Sheet(rows), Workbench.Of(Names.Select(name => _bench[name])), default);

    /// <param name="after">How long after the journal's last line the run is resumed.</param>
    private void Resume(string rows, InDoubtChoice? choice = null, TimeSpan after = default)
    {
        var point = Read(rows) with { Choice = choice };
        if (!point.IsComplete)
        {
            // The last line of a rehearsal lies in the future, and a resumed run counts from there.
            point = point with { LastSeen = point.LastSeen + after };
            _bench.Steer(
                rows,
                new RunOptions
                {
                    JournalPath = _journal,
                    Resume = point,
                    Repeat = point.Repeat,
                }
            );
        }
    }
}
