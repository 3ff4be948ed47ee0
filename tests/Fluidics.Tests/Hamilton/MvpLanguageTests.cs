using CsCheck;
using Fluidics.Hamilton;

namespace Fluidics.Tests.Hamilton;

public sealed class MvpLanguageTests
{
    private static readonly Gen<string> Step = Gen.OneOf(
        Gen.Int[1, 8].Select(position => $"I{position}"),
        Gen.Select(Gen.Int[24, 26], Gen.Int[1, 8], (kind, position) => $"h{kind}00{position}"),
        Gen.Select(Gen.Int[27, 29], Gen.Int[0, 117], (kind, steps) => $"h{(kind * 1000) + (steps * 3)}"),
        Gen.Int[5, 400].Select(delay => $"M{delay}"),
        Gen.Int[0, 7].Select(index => "J5 ^255 g g G2 G3 G1 Z".Split(' ')[index])
    );

    [Theory]
    [InlineData(
        "IM1000OG8R IM1000OG8X R X ZR YR IM1000BR IM1000ER "
            + "I1gI2M1000I8gI3M1000I5M1000G10G5R M10000I8R J7R s2ZgI1M10000I6H2GR e2R T"
    )]
    [InlineData("F & # Q ?13 ?14 ?22 ?20000 ?21000 ?23000 ?24000 ?25000 ?37000 QR ?24000R TR")]
    [InlineData(
        "h30001R h30000R h20000R h20001R h20002R h21000R h21004R h21006R "
            + "h23001R h23006R h24001R h25008R h26008R h27000R h28351R h29003R h30003R"
    )]
    [InlineData("M5R M30000R G65535R H0R HR H2R J0R s14I1R e0R e14R ^255R O8R ggggggggggI1G2G2G2G2G2G2G2G2G2G2R")]
    public void The_manuals_examples_and_limits_have_no_problem(string commands) =>
        Assert.All(commands.Split(' '), command => Assert.Empty(Mvp.Check(command).Problems));

    [Theory]
    [InlineData("I1I9R", 3, "1 to 8")]
    [InlineData("I0R", 1, "count from 1")]
    [InlineData("I1M4R", 3, "5 to 30000")]
    [InlineData("MR", 1, "5 to 30000")]
    [InlineData("M30001R", 1, "5 to 30000")]
    [InlineData("M99999999999999999999R", 1, "The number after M")]
    [InlineData("gI1G65536R", 4, "65535")]
    [InlineData("H3R", 1, "either input")]
    [InlineData("J8R", 1, "0 to 7")]
    [InlineData("s15I1R", 1, "0 to 14")]
    [InlineData("e15R", 1, "0 to 14")]
    [InlineData("s1I1s2R", 5, "cannot store another")]
    [InlineData("h21005R", 1, "no valve type")]
    [InlineData("h23007R", 1, "no logical position")]
    [InlineData("h26000R", 1, "001 to 008")]
    [InlineData("h24009R", 1, "001 to 008")]
    [InlineData("h27354R", 1, "000 to 351")]
    [InlineData("h29100R", 1, "steps of 3")]
    [InlineData("h10001R", 1, "no h factor command")]
    [InlineData("?19", 1, "no query")]
    [InlineData("I1QR", 3, "on its own")]
    [InlineData("I1T", 3, "on its own")]
    [InlineData("I1RI2R", 3, "Move it to the end")]
    [InlineData("zR", 1, "did you mean Z")]
    [InlineData("s2Zgl1GR", 5, "capital I")]
    [InlineData("1M1000R", 1, "needs a command")]
    [InlineData("I1 I2R", 3, "no spaces")]
    [InlineData("/1ZR", 1, "cannot be part")]
    [InlineData("ZR\r", 2, "Move it to the end")]
    [InlineData("I٣R", 2, "cannot be part")]
    [InlineData("gggggggggggI1G2R", 11, "at most 10 deep")]
    public void An_error_points_at_its_column(string command, int column, string words)
    {
        var check = Mvp.Check(command);
        Assert.Equal((false, column, null), (check.IsValid, check.Column, check.RunTime));
        Assert.Contains(
            words,
            check.Problems.First(problem => problem.Severity == MvpSeverity.Error).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("I3", 3, "no R")]
    [InlineData("", 1, "clears")]
    [InlineData("Z1R", 1, "ignores 1")]
    [InlineData("I1gI2R", 3, "no G")]
    [InlineData("gI1I2GI3R", 7, "never reached")]
    [InlineData("e1I3R", 3, "may never be reached")]
    [InlineData("^1R", 1, "only ^255")]
    public void What_is_legal_but_odd_is_a_warning(string command, int column, string words)
    {
        var check = Mvp.Check(command);
        var problem = Assert.Single(check.Problems);
        Assert.Equal((true, column, MvpSeverity.Warning), (check.IsValid, problem.Column, problem.Severity));
        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_slot_holds_42_commands_and_a_string_1024_characters()
    {
        Assert.True(Mvp.Check($"ZI1s0{new string('B', 42)}R").IsValid);
        Assert.Equal(45, Mvp.Check($"s0{new string('B', 43)}R").Column);
        Assert.Contains(
            "Column 43:",
            Fails(FluidError.InvalidArgument, () => MvpCommandString.ToStore(14, new string('B', 43))).Message,
            StringComparison.Ordinal
        );
        Assert.True(Mvp.Check(new string('B', 1023) + "R").IsValid);
        Assert.Equal(1025, Mvp.Check(new string('B', 10_000_000)).Column);
    }

    [Theory]
    [InlineData("M10000I8R", 10_000, 10_093.75)]
    [InlineData("h24008R", 0, 656.25)]
    [InlineData("I3M1000I1G8R", 8000, 11_000)]
    [InlineData("I1gI2M1000I8gI3M1000I5M1000G10G5R", 105_000, 126_375)]
    [InlineData("s1M1000R", 0, 0)]
    [InlineData("M1000", 0, 0)]
    public void Run_time_counts_delays_travel_and_loops(string command, double shortest, double expected) =>
        Assert.Equal((Ms(shortest), Ms(expected)), (Mvp.Check(command).ShortestTime, Mvp.Check(command).RunTime));

    [Theory]
    [InlineData("gI1I2GR", true)]
    [InlineData("I1I2G0R", true)]
    [InlineData("I1H1I2R", false)]
    [InlineData("e3R", false)]
    [InlineData("R", false)]
    [InlineData("M30000G65535G65535G65535R", false)]
    public void Some_strings_have_no_run_time(string command, bool isEndless)
    {
        var check = Mvp.Check(command);
        Assert.Equal((true, null, null, isEndless), (check.IsValid, check.RunTime, check.LongestTime, check.IsEndless));
    }

    [Fact]
    public void The_deepest_repetition_that_fits_a_string_does_not_overflow() =>
        Assert.Null(Mvp.Check("I2I3" + string.Concat(Enumerable.Repeat("G65535G1", 120)) + "R").RunTime);

    [Fact]
    public void Any_text_is_parsed_and_the_simulator_takes_it()
    {
        var alike = Gen.Char["RXZYIOBEgGMHJse^TFQ&#?h0123456789 /:"]
            .Array[0, 30]
            .Select(letters => new string(letters));
        var cut = Gen.Select(Step.Array[1, 12], Gen.Int[0, 60], (steps, at) =>
            string.Concat(string.Concat(steps).Take(at)) + "R"
        );
        using var bench = new Bench(DeviceType.Mvp);
        CodecProperties.ForAll(
            Gen.OneOf(Gen.String, alike, cut),
            text =>
            {
                var check = Mvp.Check(text);
                Assert.All(check.Problems, problem => Assert.InRange(problem.Column, 1, text.Length + 1));
                Assert.Equal(
                    check.IsValid,
                    Record.Exception(() => MvpCommandString.Checked(text)) is not FluidException
                );
                Assert.True(!check.IsValid || !text.Any(MvpParser.BreaksFrame));
                bench.Raw(Ascii($"/1T\r/1{text}\r"));
            },
            3000
        );
    }

    [Fact]
    public void The_predicted_run_time_is_what_the_simulator_takes()
    {
        using var rig = new MvpBench();
        CodecProperties.ForAll(
            Step.Array[1, 14].Select(steps => string.Concat(steps) + "R").Where(text => Mvp.Check(text).IsValid),
            text =>
            {
                rig.Mvp.MoveTo(1);
                var time = Mvp.Check(text).RunTime!.Value;
                rig.Bench.Simulator.Wire.Write(Ascii($"/1{text}\r"), null, null);
                rig.Bench.Simulator.Advance(Durations.Max(TimeSpan.Zero, time - Ms(1)));
                Assert.True(rig.Unit.IsBusy || time < Ms(1), $"{text} ended early.");

                // Each jump costs the simulator a millisecond.
                rig.Bench.Simulator.Advance(Ms(2) + Ms(Math.Pow(3, text.Count(letter => letter == 'G'))));
                Assert.False(rig.Unit.IsBusy, $"{text} ended late.");
            },
            300
        );
    }
}
