using CsCheck;
using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

public sealed class SequencerRunTests : CenterFixture
{
    [Theory]
    [InlineData(true, 3058)]
    [InlineData(false, 2058)]
    public void The_manuals_example_cycles_until_the_sensor_rises_and_then_ends_at_200_mbar(bool ifWaits, int round)
    {
        Unit.IfWaitsForItsCondition = ifWaits;
        Start(0, ManualExample);
        Pass(((2 * round) + 500) / 1000.0);
        Assert.Equal(100, Center.GetPressure("48V200").Millibar);
        Controller.SetSensor(1, 10.01);

        var status = Center.WaitSequencer(0);
        Assert.Equal([100, 50, 0, 100, 50, 0, 100, 50, 0, 200, 0], Controller.PressureHistory);
        Assert.Equal(
            [0, 1002, 2004, round],
            Controller.Regulator.History.Take(4).Select(entry => entry.At - Controller.Regulator.History.Peek().At)
        );
        Assert.Equal((Ms((2 * round) + 7060), 0), (status.Elapsed, status.ErrorCount));
    }

    [Fact]
    public void With_the_sensor_never_above_10_it_gives_up_after_1000_jumps_in_its_longest_time()
    {
        Controller.SetSensor(1, 10);
        Start(0, ManualExample);
        Pass(3600);
        Assert.Equal(new SequencerProgram(ManualExample).Measure().Longest, Center.WaitSequencer(0).Elapsed);
        Assert.Equal([100, 50, 0, 200, 0], Controller.PressureHistory.TakeLast(5));
    }

    [Fact]
    public void Five_channels_start_pause_and_wait_for_each_other()
    {
        Controller.SettleTime = Ms(300);
        Center.SetProgram(1, [IfAbove(50, "2", null, 9000), Run(1, SequencerState.Stop), Only(1, 3)]);
        Center.SetProgram(2, [Wait(1000), Press("80")]);
        Center.SetProgram(3, [Run(3, SequencerState.Pause), Tell("V00001", "VALVE", "16", "1")]);
        Center.SetProgram(4, [Wait(60_000)]);
        Start(0, Run(1), Run(2), Run(3), Run(4), Wait(2000), Run(3), Run(4, SequencerState.Stop));

        Pass(1.5);
        Assert.Equal("On: 1, 3; running: 0, 4; paused: 3; modules: 4; 48V200 80 mbar", Center.GetSummary().Summary);
        Assert.Equal((Ms(1304), 0), (Unit.Channels[1].Elapsed, Hub.OpenValves.Count));
        Center.WaitSequencer(4);
        Assert.Equal([16], Hub.OpenValves);
    }

    [Theory]
    [InlineData(SequencerOperator.LessThan, 1)]
    [InlineData(SequencerOperator.GreaterThan, 2)]
    public void An_if_compares_two_modules(SequencerOperator comparison, int valve)
    {
        Unit.GetModule("S00176").SetSensor(3, 4);
        Controller.SensorGain = 0.5;
        Start(
            0,
            Press("10"),
            SequencerStep.ForIfOther("S00176", 3, comparison, "48V200", 1, "4", null, Ms(5)),
            Only(2),
            Goto("5", 1),
            Only(1),
            Wait(0)
        );
        Center.WaitSequencer(0);
        Assert.Equal([valve], Unit.OpenValves);
    }

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 9)]
    public void A_nested_goto_runs_in_either_reading(bool afresh, int rounds)
    {
        Unit.GotoCountsAfresh = afresh;
        Center.SetProgram(0, [Press("1"), Goto("0", 2), Goto("0", 2)], new() { AllowNestedLoops = true });
        Center.StartSequencer(0);
        Center.WaitSequencer(0);
        Assert.Equal(rounds, Controller.PressureHistory.Count);
    }

    [Fact]
    public void A_pause_holds_the_program_and_a_start_resumes_it()
    {
        Assert.False(Center.SuspendSequencer(2));
        Start(2, Wait(1000), Only(4));
        Assert.False(Center.StartSequencer(2));
        Assert.True(Center.SuspendSequencer(2));
        Assert.Contains(
            "paused at step 0 of 2",
            Fails(FluidError.MoveTimeout, () => Center.WaitSequencer(2, new() { Timeout = Ms(5000) })).Message
        );
        Assert.Empty(Unit.OpenValves);

        Center.StartSequencer(2);
        var progress = new List<string>();
        Assert.Equal(
            Ms(1002),
            Center.WaitSequencer(2, new() { Progress = report => progress.Add(report.Status) }).Elapsed
        );
        Assert.Contains("Channel 2 at step 0 of 2", progress);
        Assert.Equal((4, 1), (Unit.OpenValves.Single(), Unit.Channels[2].StartCount));
    }

    [Fact]
    public void An_empty_channel_does_not_pass_for_started() =>
        Assert.Contains("no steps", Fails(FluidError.VerifyFailed, () => Center.StartSequencer(3)).Message);

    [Theory]
    [InlineData(SimulatorFault.LostReply, 1, true)]
    [InlineData(SimulatorFault.LostReply, 60_000, true)]
    [InlineData(SimulatorFault.LostRequest, 1, false)]
    public void A_start_is_never_sent_twice(SimulatorFault fault, int length, bool runs)
    {
        Center.SetProgram(1, [Wait(length)]);
        Bench.Inject(fault, "SEQCD!");
        Assert.Equal(
            runs ? null : FluidError.OutcomeUnknown,
            (Record.Exception(() => Center.StartSequencer(1)) as FluidException)?.Error
        );
        Assert.Single(Changes, "<SEQCD!:02");
        Assert.Equal(runs ? 1 : 0, Unit.Channels[1].StartCount);
    }

    [Fact]
    public void A_timer_that_never_stops_is_no_sign_that_a_lost_start_ran()
    {
        var timer = 0;
        Center.SetProgram(1, [Wait(1)]);
        Bench.Inject(SimulatorFault.LostRequest, "SEQCD!");
        Bench.Rewrite(_ => [new(Ascii($">SEQST?|00|00000:001:000000000:{++timer:D12}\n"))], "SEQST", int.MaxValue);
        Fails(FluidError.OutcomeUnknown, () => Center.StartSequencer(1));
    }

    [Fact]
    public void A_power_cut_never_passes_channel_0_off_as_another()
    {
        Center.SetProgram(0, [Wait(60_000)], new() { Save = true, RunAtStartup = true });
        Center.SetProgram(2, [Wait(1), Wait(2)], new() { Save = true });
        Bench.Inject(SimulatorFault.PowerCut, "SEQST?");
        Assert.Equal(2, Center.GetSequencerStatus(2).StepCount);

        Bench.Inject(SimulatorFault.PowerCut, "SEQCD!");
        Center.StopSequencer(2);
        Assert.Equal(SequencerState.Run, Unit.Channels[0].State);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Steps_that_fail_are_counted_and_listed(bool repeatsIndex)
    {
        Unit.ErrorRepliesRepeatIndex = repeatsIndex;
        Center.SetProgram(1, [Wait(3_700_000), Press("5"), Tell("V00001", "VALVS", "0")]);
        Assert.Empty(Center.GetSequencerErrors(1));
        Unit.RemoveModule("48V200");
        Center.Invoke("STOP_", true, ["1"], "V00001");
        Center.StartSequencer(1);
        Pass(4000);

        Assert.Equal(
            [("P0", 2, Ms(3_700_002), 61), ("NC", 1, Ms(3_700_001), 61)],
            Center
                .GetSequencerErrors(1)
                .Select(error => (error.ErrorId, error.Step, error.Elapsed, (int)error.DeviceTime.TotalMinutes))
        );
        Assert.False(Center.GetSummary().IsHealthy);
    }

    [Fact]
    public void A_day_of_tight_loops_on_five_channels_takes_few_steps()
    {
        Start(0, Only(1), Only(2), Goto("0", int.MaxValue));
        Start(1, Press("1"), Wait(4), Goto("0", 1_000_000), Only(3));
        Start(2, IfAbove(50, "1", "0", 0), Wait(0));
        Start(3, Wait(3_600_000), Tell("V00001", "VALVE", "2", "1"), Goto("0", 100));
        Start(4, Tell("A00544", "PRESS", "1"), Goto("0", 9_999_999));
        Pass(86_400);

        Assert.Equal(
            (Ms(7_000_008), Ms(20_000_000), 10_000_000),
            (Unit.Channels[1].Elapsed, Unit.Channels[4].Elapsed, Unit.Channels[4].ErrorCount)
        );
        Assert.Equal([0, 2, 3], Center.GetStatus().RunningChannels);
        Assert.InRange(Unit.Engine.StepsRun, 1, 50_000);
    }

    [Fact]
    public void Skipping_rounds_gives_what_running_them_gives()
    {
        var step = Gen.Select(Gen.Int[0, 7], Gen.Int[0, 4], Gen.Int[0, 4])
            .Select(
                (kind, a, b) =>
                    kind switch
                    {
                        0 => $"<S_A_W!:{a * a * a * b}",
                        1 => $"<S_A_V!:{a}",
                        2 => $"<S_A_C!:{(b == 0 ? "A00544" : "48V200")}:PRESS:{a}",
                        3 => $"<S_A_R!:{a % 3}:{Math.Min(b, 2)}",
                        4 => $"<S_A_I!:48V200:000000:{a}:{b}:{a * 3}:{b % 2}:2.0:0:0",
                        _ => $"<S_A_G!:{a}:{new[] { 1, 3, 700, 2500, 99_999 }[b]}",
                    }
            );
        var skipped = 0;
        CodecProperties.ForAll(
            Gen.Select(step.Array[5].Array[3], Gen.Bool, Gen.Int[0, 3]),
            trial =>
            {
                var (slow, fast) = (
                    Outcome(trial.Item1, trial.Item2, trial.Item3, long.MaxValue),
                    Outcome(trial.Item1, trial.Item2, trial.Item3, 0)
                );
                Assert.True(
                    slow.State == fast.State,
                    $"{string.Join(" | ", trial.Item1.Select(program => string.Join(' ', program)))} "
                        + $"{trial.Item2} {trial.Item3}\n{slow.State}\n{fast.State}"
                );
                skipped += fast.Steps < slow.Steps / 2 ? 1 : 0;
            },
            150
        );
        Assert.InRange(skipped, 40, 150);
    }

    private static (string State, long Steps) Outcome(string[][] programs, bool afresh, int settle, long skipAfter)
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var unit = bench.Unit<SimulatedControlCenter>();
        (unit.GotoCountsAfresh, unit.Engine.SkipAfter, unit.GetModule("48V200").SettleTime) = (
            afresh,
            skipAfter,
            Ms(settle)
        );
        bench.RawText(
            string.Concat(
                programs.Select((program, channel) => $"<SCHAN!:{channel}\n{string.Join('\n', program)}\n<SEQCD!:2\n")
            )
        );
        bench.Simulator.Advance(Ms(8011));
        var channels = unit.Channels.Select(channel =>
            (channel.State, channel.Step, channel.Elapsed, channel.ErrorCount, channel.StartCount)
        );
        return (
            $"{string.Concat(channels)} {unit.OpenValves} {unit.GetModule("48V200").Millibar}",
            unit.Engine.StepsRun
        );
    }
}
