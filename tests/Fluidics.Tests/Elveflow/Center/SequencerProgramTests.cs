using CsCheck;
using Fluidics.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

public sealed class SequencerProgramTests
{
    [Fact]
    public void The_manuals_example_has_one_unreachable_step() =>
        Assert.Equal(["Warning 7 Unreachable"], Problems(ManualExample));

    [Fact]
    public void Every_bad_jump_is_listed() =>
        Assert.Equal(
            ["Error 1 DuplicateLabel", "Error 2 UnknownLabel", "Error 3 JumpOutOfRange", "Error 4 JumpOutOfRange"],
            Problems(Wait(1, "top"), Wait(1, "TOP"), Goto("tpo", 1), Goto("5", 1), IfAbove(1, "Top", null, 0))
        );

    [Fact]
    public void No_steps_is_an_error() => Assert.Equal(["Error  NoSteps"], Problems());

    [Fact]
    public void Commands_are_held_to_the_type_of_their_module()
    {
        var modules = new Dictionary<string, ModuleType>
        {
            ["48v200"] = ModuleType.PressureController,
            ["S00176"] = ModuleType.SensorHub,
            ["V00001"] = ModuleType.ValveHub,
            ["M00072"] = ModuleType.ControlCenter,
            ["Z00001"] = ModuleType.Unknown,
        };
        var program = new SequencerProgram([
            Press("1"),
            Tell("S00176", "SENCA", "1"),
            Tell("Z00001", "POSTN", "3"),
            Tell("V00001", "VALVE", "16", "1"),
            Tell("S00176", "PRESS", "1"),
            Tell("48V200", "CNECT"),
            Tell("A00544", "PRESS", "1"),
            Tell("M00072", "VALVS", "16"),
            Tell("V00001", "VALVE", "0", "1"),
            Tell("V00001", "VALVS", "6"),
            SequencerStep.ForIfOther("V00001", 0, SequencerOperator.LessThan, "48V200", 2, "11", null, Ms(0)),
            Wait(0),
        ]);
        Assert.Equal(
            [
                "4 WrongModule",
                "5 UnknownCommand",
                "6 UnknownModule",
                "7 BadArgument",
                "8 BadArgument",
                "9 BitOrder",
                "10 WrongModule",
                "10 BadArgument",
            ],
            program.Check(modules).Select(problem => $"{problem.Step} {problem.Code}")
        );
    }

    [Fact]
    public void With_no_list_of_modules_one_serial_number_cannot_be_two_kinds() =>
        Assert.Equal(
            ["Error 2 WrongModule"],
            Problems(Tell("48V200", "SENCA", "1"), Press("1"), Tell("48V200", "VALVS", "0"))
        );

    [Fact]
    public void Loops_that_may_surprise_are_warned_of()
    {
        Assert.Equal(["Error 1 NestedGoto"], Problems(Wait(1), Goto("0", 3), Goto("0", 5)));
        Assert.Empty(Problems(Wait(1), Goto("0", 3), Wait(1), Goto("2", 5)));
        Assert.Equal(["Warning 0 NestedGoto"], Problems(Goto("2", 5), Wait(1), Goto("0", 5)));
        Assert.Empty(Problems(Goto("2", 6), Wait(1), Goto("0", 5)));
        Assert.Equal(
            ["Warning  NeverEnds", "Warning 1 Unreachable"],
            Problems(IfAbove(1, "0", "0", 0), Wait(1), Wait(1))
        );
    }

    [Fact]
    public void The_manuals_example_is_timed_through_both_branches()
    {
        var time = new SequencerProgram(ManualExample).Measure();

        // Six steps and 2,050 ms of waits, the IF, then three steps and 5 s. At most, 1,001 rounds that each wait out
        // the IF and meet the GOTO.
        Assert.Equal(
            (Ms(2056 + 1 + 5003), Ms((1001 * (2056 + 1001 + 1)) + 5003), true, 12),
            (time.Shortest, time.Longest, time.IsExact, time.StepCount)
        );
    }

    [Fact]
    public void Endless_and_enormous_programs_are_timed()
    {
        Assert.Equal((Ms(2), null, true), Time(IfAbove(1, "1", "0", 100), Wait(0)));
        Assert.Equal((null, null, true), Time(IfAbove(1, "0", "0", 100)));
        Assert.Equal(
            (Ms(10 * (int.MaxValue + 1.0)), Ms(10 * (int.MaxValue + 1.0)), true),
            Time(Wait(8), Goto("0", int.MaxValue))
        );
        Assert.Equal(
            (Ms(5000 * 3 * 1000), Ms(5000 * 3 * 1000), true),
            Time([.. Enumerable.Range(0, 5000).SelectMany(i => new[] { Wait(1), Goto($"{2 * i}", 999) })])
        );
    }

    [Fact]
    public void Too_many_ways_give_bounds_that_still_hold()
    {
        var (shortest, longest, isExact) = Time(IfAbove(1, "2", null, 8), Goto("0", 9_999_999), Wait(0));
        Assert.Equal((Ms(2), false), (shortest, isExact));
        Assert.InRange(longest!.Value, Ms(100_000_001), Ms(120_000_000));
    }

    [Fact]
    public void A_step_that_stops_its_own_channel_is_an_end()
    {
        var program = new SequencerProgram([Run(3, SequencerState.Stop), Wait(100)]);
        Assert.Equal((Ms(1), Ms(102)), (program.Measure(3).Longest, program.Measure(2).Longest));
        Assert.Equal("Unreachable", Assert.Single(program.Check(channel: 3)).Code);
    }

    [Fact]
    public void Run_times_equal_those_of_trying_every_way()
    {
        var step = Gen.Select(Gen.Int[0, 2], Gen.Int[0, 6], Gen.Int[1, 3], Gen.Int[1, 3]);
        CodecProperties.ForAll(
            step.Array[6],
            parts =>
            {
                SequencerStep[] steps =
                [
                    .. parts.Select(
                        (part, i) =>
                            part switch
                            {
                                (0, var time, _, _) => Wait(time * 10),
                                (1, var target, var count, _) => Goto($"{target}", count),
                                var (_, timeout, then, otherwise) => IfAbove(
                                    1,
                                    $"{Math.Min(6, i + then)}",
                                    $"{Math.Min(6, i + otherwise)}",
                                    timeout
                                ),
                            }
                    ),
                    Wait(0),
                ];
                var (least, most) = EveryWay(steps, 0, new int[steps.Length]);
                Assert.Equal((Ms(least), Ms(most), true), Time(steps));
            },
            300
        );
    }

    [Fact]
    public void A_program_past_the_limit_is_refused_without_reading_it_all() =>
        Assert.Contains(
            "10000",
            Fails(FluidError.InvalidArgument, () =>
                _ = new SequencerProgram(Enumerable.Repeat(Wait(1), int.MaxValue))
            ).Message
        );

    [Theory]
    [InlineData("1,5")]
    [InlineData("1e-5")]
    [InlineData("NaN")]
    [InlineData("1.005")]
    [InlineData("100000")]
    [InlineData("-2000")]
    [InlineData("1:2")]
    [InlineData("1/2")]
    [InlineData("1\n<VALVS!:15")]
    public void A_pressure_that_the_device_cannot_take_is_refused(string text) =>
        Fails(FluidError.InvalidArgument, () => Press(text));

    [Theory]
    [InlineData("0.30000000000000004", "0.30")]
    [InlineData("1E+2", "100.00")]
    [InlineData("-12.5", "-12.5")]
    public void A_pressure_goes_out_in_fixed_point(string text, string sent) =>
        Assert.Equal([sent], Press(text).Argument);

    [Fact]
    public void Bad_values_are_refused_when_the_step_is_made() =>
        Assert.All<Action>(
            [
                () => Only(5),
                () => Only(0),
                () => Wait(-1),
                () => SequencerStep.ForWait(Ms(1.5)),
                () => Wait(1, "7up"),
                () => Wait(1, "a:b"),
                () => Goto("-1", 1),
                () => Goto("0", 0),
                () => Run(5),
                () => Run(0, (SequencerState)3),
                () => Tell("48V20", "PRESS", "1"),
                () => Tell("000000", "PRESS", "1"),
                () => Tell("48V200", "PRESS:1"),
                () => Tell("48V200", "PRESS", "00", "1"),
                () => Tell("V00001", "VALVE", "17", "1"),
                () => Tell("V00001", "VALVE", "1"),
                () => IfAbove(double.NaN, "0", null, 0),
                () => SequencerStep.ForWait(TimeSpan.FromDays(25)),
                () => Wait(1, new string('a', 65)),
                () => Tell("48V200", "SETPI", [.. Enumerable.Repeat("1", 10)]),
            ],
            make => Fails(FluidError.InvalidArgument, make)
        );

    private static string[] Problems(params SequencerStep[] steps) =>
        [.. new SequencerProgram(steps).Check().Select(problem => $"{problem.Severity} {problem.Step} {problem.Code}")];

    private static (TimeSpan?, TimeSpan?, bool) Time(params SequencerStep[] steps)
    {
        var time = new SequencerProgram(steps).Measure();
        return (time.Shortest, time.Longest, time.IsExact);
    }

    private static (double Least, double Most) EveryWay(SequencerStep[] steps, int at, int[] jumps)
    {
        if (at == steps.Length)
        {
            return (0, 0);
        }

        var (step, after) = (steps[at], (int[])jumps.Clone());
        string[] next =
            step.If is not null ? [step.Then, step.Else]
            : after[at]++ < step.Count ? [step.Goto]
            : [$"{at + 1}"];
        var ways = next.Distinct()
            .Select(target => EveryWay(steps, Numbers.ParseInteger(target, "Step"), after))
            .ToArray();
        var cost = 1 + (step.Wait?.TotalMilliseconds ?? 0);
        return (
            cost + ways.Min(way => way.Least),
            cost + (step.Timeout?.TotalMilliseconds ?? 0) + ways.Max(way => way.Most)
        );
    }
}
