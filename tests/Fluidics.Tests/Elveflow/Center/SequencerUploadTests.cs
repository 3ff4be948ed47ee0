using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

public sealed class SequencerUploadTests : CenterFixture
{
    private static readonly SequencerStep[] EveryKind =
    [
        Wait(50),
        Only(1),
        Press("10"),
        IfAbove(5, "4", null, 10),
        Run(4, SequencerState.Stop),
        Goto("0", 2),
    ];

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(true, true, true)]
    public void An_upload_works_in_each_reading(bool commandFirst, bool hasCode, bool sixIntegers)
    {
        (
            Unit.StepCommandComesFirst,
            Unit.StepRepliesHaveCode,
            Unit.RowsHaveSixIntegers,
            Unit.StateRepliesHaveQueryMark
        ) = (commandFirst, hasCode, sixIntegers, hasCode);
        Start(2, [.. EveryKind, Press("20")]);
        Center.WaitSequencer(2);

        string[] expected = commandFirst
            ? ["48V200:PRESS:10", "PRESS:48V200:10", "PRESS:48V200:20"]
            : ["48V200:PRESS:10", "48V200:PRESS:20"];
        Assert.Equal(
            expected.Select(fields => "<S_A_C!:" + fields),
            Changes.Where(frame => frame.StartsWith("<S_A_C", StringComparison.Ordinal))
        );
        Assert.Equal([10, 10, 10, 20], Controller.PressureHistory);
        Assert.Equal(
            Enumerable.Range(0, 7).Select(step => (step, sixIntegers ? 6 : 5)),
            Center.GetProgram(2).Select(row => (row.Step, row.Integers.Count))
        );
    }

    [Theory]
    [InlineData(SimulatorFault.LostReply)]
    [InlineData(SimulatorFault.LostRequest)]
    [InlineData(SimulatorFault.LateReply)]
    [InlineData(SimulatorFault.CutReply)]
    [InlineData(SimulatorFault.DoubleReply)]
    [InlineData(SimulatorFault.SplitReply)]
    [InlineData(SimulatorFault.Noise)]
    public void A_fault_on_any_one_exchange_still_stores_each_step_once(SimulatorFault fault)
    {
        var options = new SequencerUploadOptions
        {
            Name = "wash",
            RunAtStartup = true,
            Save = true,
        };
        Center.SetProgram(3, EveryKind, options);
        var (rows, exchanges) = (Center.GetProgram(3).Select(row => row.Text).ToArray(), Bench.Sent.Length - 12);
        for (var skip = 0; skip < exchanges; skip++)
        {
            var appended = Unit.Channels[3].AppendCount;
            Bench.Simulator.Inject(new FaultRule(fault) { Skip = skip, Count = 1 });
            Center.SetProgram(3, EveryKind, options);
            Assert.Equal(rows, Center.GetProgram(3).Select(row => row.Text));
            Assert.Equal(
                (6, "wash", true, 6),
                (
                    Unit.Channels[3].AppendCount - appended,
                    Unit.Channels[3].Name,
                    Unit.Channels[3].RunAtStartup,
                    Unit.Channels[3].SavedStepCount
                )
            );
        }

        Assert.Equal(exchanges, Bench.Simulator.FaultCount);
        Assert.Equal([0, 0, 0, 6, 0], StepCounts);
    }

    [Theory]
    [InlineData(SimulatorFault.CorruptReply, 3)]
    [InlineData(SimulatorFault.PowerCut, 3)]
    [InlineData(SimulatorFault.PowerCut, 0)]
    public void Whatever_exchange_is_struck_the_channel_holds_all_of_the_program_or_none(
        SimulatorFault fault,
        int channel
    )
    {
        Center.SetProgram(channel, EveryKind);
        var (exchanges, failures) = (Bench.Sent.Length, 0);
        for (var skip = 0; skip < exchanges; skip++)
        {
            Center.ClearProgram(channel);
            Bench.Simulator.Inject(
                new FaultRule(fault)
                {
                    Skip = skip,
                    Count = 1,
                    Seed = skip,
                }
            );
            var error = Record.Exception(() => Center.SetProgram(channel, EveryKind));
            Bench.Simulator.ClearFaults();
            failures += error is null ? 0 : 1;
            Assert.True(error is null or FluidException, error?.ToString());
            Assert.True(
                StepCounts.Sum() == StepCounts[channel]
                    && (StepCounts[channel] == 6 || (error is not null && StepCounts[channel] == 0)),
                $"Exchange {skip}: {string.Join(' ', StepCounts)}, {error?.Message}"
            );
        }

        Assert.InRange(failures, 1, exchanges - 1);
    }

    [Theory]
    [InlineData(SequencerState.Run)]
    [InlineData(SequencerState.Pause)]
    public void A_program_under_way_is_replaced_only_by_force(SequencerState state)
    {
        Start(1, Wait(60_000));
        Assert.True(state == SequencerState.Run || Center.SuspendSequencer(1));
        Bench.ForgetSent();
        Assert.All<Action>(
            [() => Center.SetProgram(1, EveryKind), () => Center.ClearProgram(1), () => Center.RestoreProgram(1)],
            change => Assert.Contains("-Force", Fails(FluidError.InvalidArgument, change).Message)
        );
        Assert.Empty(Changes);

        Center.SetProgram(1, EveryKind, new() { Force = true });
        Assert.Equal((SequencerState.Stop, 6), (Unit.Channels[1].State, Unit.Channels[1].StepCount));
    }

    [Fact]
    public void A_bad_program_changes_nothing()
    {
        Fails(FluidError.InvalidArgument, () => Center.SetProgram(0, [Goto("nowhere", 1)]));
        Fails(FluidError.InvalidArgument, () => Center.SetProgram(0, []));
        Fails(FluidError.InvalidArgument, () => Center.SetProgram(5, EveryKind));
        Assert.All(["elevenchars", "a:b", "a/b", "a\n", ""], name =>
            Fails(FluidError.InvalidArgument, () => Center.SetProgram(0, EveryKind, new() { Name = name }))
        );
        Assert.Empty(Bench.Sent);
        Assert.Contains(
            "is a SensorHub",
            Fails(FluidError.InvalidArgument, () => Center.SetProgram(0, [Tell("S00176", "PRESS", "1")])).Message
        );
        Assert.Empty(Changes);
    }

    [Fact]
    public void A_full_device_leaves_the_channel_empty()
    {
        Unit.Capacity = 2;
        var error = Fails(FluidError.DeviceRefused, () => Center.SetProgram(0, EveryKind));
        Assert.Matches("Step 2 .*48V200:PRESS.*now empty", error.Message);
        Assert.Equal(("I0", 0, null), (error.DeviceCode, StepCounts[0], Center.Facts.IsCommandFirst));
    }

    [Fact]
    public void A_number_that_wraps_round_is_caught_by_its_echo_or_not_trusted()
    {
        Center.SetProgram(0, [Wait(3_600_000)]);
        Unit.NumbersHave16Bits = true;
        Assert.All([Wait(70_000), Goto("0", 70_000), IfAbove(1, "0", "0", 70_000)], step =>
            Assert.Contains("4464", Fails(FluidError.VerifyFailed, () => Center.SetProgram(0, [step])).Message)
        );
        Bench.Inject(SimulatorFault.LostReply, "S_A_W");
        Fails(FluidError.OutcomeUnknown, () => Center.SetProgram(0, [Wait(70_000)]));
        Assert.Equal(0, StepCounts[0]);
    }

    [Fact]
    public void A_reset_that_reaches_other_channels_is_avoided_or_reported()
    {
        Unit.ResetScope = SequencerResetScope.AllChannels;
        Center.SetProgram(0, [Wait(1)]);
        Center.SetProgram(2, [Wait(1), Wait(2)]);
        Assert.Equal([1, 0, 2, 0, 0], StepCounts);

        var message = Fails(FluidError.VerifyFailed, () => Center.SetProgram(2, EveryKind)).Message;
        Assert.Contains("The program is on channel 2", message);
        Assert.Contains("channel 0 went from 1 steps to 0", message);
        Assert.Null(Center.LastUpload(0));
    }

    [Fact]
    public void A_cancelled_upload_is_cleared_away()
    {
        using var cancel = new CancellationTokenSource();
        void CancelAtThree(int done)
        {
            if (done == 3)
            {
                cancel.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Center.SetProgram(1, EveryKind, new() { Progress = CancelAtThree }, cancel.Token)
        );
        Until(() => !Center.Memory.IsPartial[1]);
        Assert.Equal((3, 0), (Unit.Channels[1].AppendCount, StepCounts[1]));
    }

    [Fact]
    public void Half_a_program_that_could_not_be_cleared_is_neither_started_nor_saved()
    {
        Bench.Inject(SimulatorFault.Unplug, "S_A_C");
        Assert.Contains(
            "may hold part",
            Fails(FluidError.ConnectionLost, () => Center.SetProgram(1, EveryKind)).Message
        );
        Bench.Simulator.PlugIn();
        Fails(FluidError.InvalidArgument, () => Center.StartSequencer(1));
        Fails(FluidError.InvalidArgument, () => Center.SaveProgram(1));
        Start(1, EveryKind);
        Assert.Equal(1, Unit.Channels[1].StartCount);
    }

    [Fact]
    public void What_is_saved_is_restored_and_starts_after_a_restart()
    {
        Center.SetProgram(
            4,
            [Only(2), Wait(60_000)],
            new()
            {
                Name = "boot",
                RunAtStartup = true,
                Save = true,
            }
        );
        Center.SetProgram(0, EveryKind);
        Center.ClearProgram(4);
        Assert.Equal([6, 0, 0, 0, 0], StepCounts);
        Center.RestoreProgram(4);
        Assert.Equal([6, 0, 0, 0, 2], StepCounts);

        Center.Restart();
        var status = Center.GetSequencerStatus(4);
        Assert.Equal(
            ("boot", SequencerState.Run, true, 0, 1),
            (status.Name, status.State, status.RunAtStartup, StepCounts[0], Unit.SaveCount)
        );
        Assert.Equal([2], Unit.OpenValves);
    }

    [Fact]
    public void The_last_upload_is_remembered_until_something_changes_it() =>
        Assert.All<Action>(
            [
                () => Center.ClearProgram(0),
                () => Center.RestoreProgram(0),
                () => Center.Restart(),
                () => Center.Invoke("S_A_W", true, ["1"]),
                () => Center.Invoke("EEPRS", false, []),
                () =>
                {
                    Bench.Simulator.Unplug();
                    Bench.Simulator.PlugIn();
                    Center.GetModules();
                },
            ],
            change =>
            {
                Center.SetProgram(0, EveryKind);
                Assert.Equal(EveryKind, Center.LastUpload(0));
                change();
                Assert.Null(Center.LastUpload(0));
            }
        );

    [Fact]
    public async Task Uploads_and_reads_from_several_threads_keep_to_their_channels()
    {
        await Task.WhenAll(
            Enumerable
                .Range(0, 5)
                .Select(channel =>
                    Background(() =>
                    {
                        for (var round = 0; round < 5; round++)
                        {
                            Center.SetProgram(channel, Enumerable.Repeat(Wait(channel), channel + 1));
                            Assert.Equal(
                                Enumerable.Repeat((long)channel, channel + 1),
                                Center.GetProgram(channel).Select(row => row.Integers[0])
                            );
                        }
                    })
                )
        );
        Assert.Equal([1, 2, 3, 4, 5], StepCounts);
    }
}
