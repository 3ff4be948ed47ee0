using Fluidics.Elveflow;
using Fluidics.Simulation.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

/// <summary>
/// The frames that the manual prints, against the driver with no simulator, and against the simulator with no driver.
/// </summary>
public sealed class ControlCenterManualTests
{
    private const string Modules = ">GETSN?|00|06:X00008:00:FFFFFFFF:00:FFFFFFFF:00:FFFFFFFF:000";
    private const string Status = ">SEQST?|00|00265:500:000000017:000000000512";
    private const string Row = ">SREAD?|00|265:S00176:0015:00:xxxxxx:00000.00:00000.00:000:000:000:000:000";

    private static readonly string[] Sequence =
    [
        "<S_A_C!:48V200:PRESS:100.00",
        "<S_A_W!:1000",
        "<S_A_C!:48V200:PRESS:50.00",
        "<S_A_W!:1000",
        "<S_A_C!:48V200:PRESS:00.00",
        "<S_A_W!:50",
        "<S_A_I!:48V200:000000:09:08:1000:01:10.0:01:00",
        "<S_A_W!:50",
        "<S_A_G!:00:1000",
        "<S_A_C!:48V200:PRESS:200.00",
        "<S_A_W!:5000",
        "<S_A_C!:48V200:PRESS:000.00",
    ];

    [Fact]
    public void The_twelve_steps_written_with_labels_go_out_as_printed()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        bench.Connect<ControlCenter>().SetProgram(0, ManualExample);
        Assert.Equal(
            ["<SREST!:0", .. Sequence],
            bench.SentText.Where(frame =>
                frame.Contains("S_A_", StringComparison.Ordinal) || frame.Contains("SREST", StringComparison.Ordinal)
            )
        );
        Assert.All(bench.Sent, frame =>
            Assert.Equal(frame.Length - 1, Array.FindIndex(frame, value => value is 0x0A or 0x0D))
        );
    }

    [Fact]
    public void The_simulator_runs_the_twelve_printed_lines()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var controller = bench.Unit<SimulatedControlCenter>().GetModule("48V200");
        controller.SetSensor(1, 10.5);
        Array.ForEach([.. Sequence, "<SEQCD!:02"], line => bench.RawText(line + "\n"));
        bench.Simulator.Advance(TimeSpan.FromSeconds(10));
        Assert.Equal([100, 50, 0, 200, 0], controller.PressureHistory);
        Assert.Equal(">SEQST?|00|00000:012:000000000:000000007060\n", bench.RawText("<SEQST?\n"));
    }

    [Theory]
    [InlineData("<_IDN_?", ">_IDN_?|00|MOTHERCARD")]
    [InlineData("<DEVS?", ">DEVS?|00|M00072")]
    [InlineData("<FIRMV?", ">FIRMV?|00|v01.00.00")]
    [InlineData("<VALVE?:1", ">VALVE?|00|01:00")]
    [InlineData("<VALVE!:0:1", ">VALVE!|00|00:01")]
    [InlineData("<VALVS!:13 <VALVS?", ">VALVS?|00|13")]
    [InlineData("<GETSN?", Modules)]
    [InlineData("<S_A_W!:9999 <SEQCD!:02 <SEQCD!:01 <SEQCD?", ">SEQCD?|00|01")]
    [InlineData("<SEQCD!:02", ">SEQCD?|00|02")]
    [InlineData("<S_A_G!:000:1000", ">S_A_G!|00|001:000:01000")]
    [InlineData("<S_A_W!:50", ">S_A_W!|00|001:00050")]
    [InlineData("<S_A_V!:15", ">S_A_V!|00|001:00015")]
    [InlineData("<S_A_I!:48V200:000000:09:08:1000:01:10.0:01:00", ">S_A_I!:48V200:000000:09:08:1000:01:10.0:01:00")]
    [InlineData("<S_A_C!:PRESS:A00544:300", ">S_A_C!:PRESS:A00544:003:000:xxxxxx")]
    [InlineData("<S_A_R!:002:001", ">S_A_R!|00|002:001")]
    [InlineData("<EEPRS!", ">EEPRS!|00|")]
    [InlineData("<EEPRS?", ">EEPRS?|00|")]
    [InlineData("<SCHAN!:01", ">SCHAN!|00|001:000")]
    [InlineData("<STARS!:01 <STARS?", ">STARS?|00|01")]
    [InlineData("<STARS!:00", ">STARS!|00|00")]
    [InlineData("<NAMES!:mysequence <NAMES?", ">NAMES?|00|mysequence")]
    [InlineData("<NAMES!:sequence1", ">NAMES!|00|sequence1")]
    [InlineData("<VALVE?:4", ">VALVE?|C0|")]
    [InlineData("<SCHAN!:05", ">SCHAN!|C0|")]
    [InlineData("<SEQST!:1", ">SEQST!|L0|")]
    [InlineData("<S_A_V!:16", ">S_A_V!|I0|")]
    [InlineData("<NAMES!:elevenchars", ">NAMES!|I0|")]
    [InlineData("[S00176:PRESS?:00", ">PRESS?|D0|")]
    [InlineData("[48V200:PINGA?", ">PINGA?|NC|")]
    [InlineData("[V00001:STOP_!:1 [V00001:VALVS!:1", ">VALVS!|P0|")]
    public void The_simulator_answers_as_printed(string requests, string lastReply)
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        var unit = bench.Unit<SimulatedControlCenter>();
        unit.HasShortSerialCommand = unit.ListsFourConnectors = unit.StepCommandComesFirst = true;
        unit.RemoveModule("48V200");
        Assert.Equal(
            lastReply + "\n",
            requests.Split(' ').Select(request => bench.RawText(request + "\n")).ToArray()[^1]
        );
    }

    [Fact]
    public void Identity_valves_and_modules_read_as_printed() =>
        Talk(
            [
                "<VALVE?:0",
                ">VALVE?|00|00:00",
                "<VALVE?:0",
                ">VALVE?|00|00:00",
                "<VALVE?:4",
                ">VALVE?|C0|",
                "<VALVE?:4",
                ">VALVE?|C0|",
                "<VALVE?:1",
                ">VALVE?|00|01:00",
                "<VALVE!:0:1",
                ">VALVE!|00|00:01",
                "<VALVE?:0",
                ">VALVE?|00|00:01",
                "<VALVS?",
                ">VALVS?|00|13",
                "<VALVE?:1",
                ">VALVE?|00|01:01",
                "<VALVE?:2",
                ">VALVE?|00|02:00",
                "<GETSN?",
                Modules,
                "[X00008:GETSN?",
                ">GETSN?|00|00:FFFFFF:07:48V200:03:B00001:42:Z00001:00:FFFFFF:000",
            ],
            center =>
            {
                Assert.Equal(("M00072", "v01.00.00"), (center.SerialNumber, center.Firmware));
                Assert.Equal(ValveState.Off, center.GetValve(2).State);
                center.SetValves([1], ValveState.On);
                var wire = center.Valves.Wire;
                Assert.Equal([1, 2, 4], wire.ReadSingly(wire.ReadRegister("VALVS", default), 0, default).Open.Valves);
                Assert.Equal(
                    [
                        "X00008 Hub 6 1 M00072",
                        "48V200 PressureController 7 2 X00008",
                        "B00001 Ob1 3 3 X00008",
                        "Z00001 Unknown 42 4 X00008",
                    ],
                    center
                        .GetModules()
                        .Select(module =>
                            $"{module} {module.ModuleType} {module.TypeCode} {module.Channel} {module.Parent}"
                        )
                );
            }
        );

    [Fact]
    public void Routed_commands_go_out_as_printed() =>
        Talk(
            [
                "[48V200:PINGA?",
                ">PINGA?|00|00012.50:00003.10",
                "[48V200:PRESS?:00",
                ">PRESS?|00|00:-0012.50",
                "[48V200:PRESS?:00",
                ">PRESS?|00|00:-0012.50",
                "[48V200:PRESS?:00",
                ">PRESS?|00|00:-0012.50",
                "[48V200:PRESS!:00:100.00",
                ">PRESS!|00|00100.00",
                "[48V200:PRESS?:00",
                ">48V200:PRESS?|00|00099.40",
                "<GETSN?",
                ">GETSN?|00|07:48V200:07:48V300:00:FFFFFF:00:FFFFFF:000",
                "[48V300:CNECT!:01:48V200:0",
                ">CNECT!|00|01:48V200:00",
            ],
            center =>
            {
                Assert.Equal(["00012.50", "00003.10"], center.PingModule("48V200").Values);
                Assert.Equal(-12.5, center.GetPressure("48v200").Millibar);
                Assert.Equal(99.4, center.SetPressure("48V200", 100).Millibar);
                center.SetFeedback("48V300", "48V200");
            }
        );

    [Fact]
    public void The_status_and_a_row_read_as_printed() =>
        Talk(
            [
                "<SCHAN?",
                ">SCHAN?|00|000:0000",
                "<SCHAN!:01",
                ">SCHAN!|00|001:5500",
                "<SEQCD?",
                ">SEQCD?|00|01",
                "<SEQST?",
                Status,
                "<NAMES?",
                ">NAMES?|00|mysequence",
                "<STARS?",
                ">STARS?|00|01",
                "<SCHAN?",
                ">SCHAN?|00|001:5500",
                "<SCHAN!:00",
                ">SCHAN!|00|000:0000",
                "<SREAD?:265",
                Row,
            ],
            center =>
            {
                var status = center.GetSequencerStatus(1);
                Assert.Equal(
                    (1, SequencerState.Pause, 265, 500, 17, Ms(512)),
                    (status.Channel, status.State, status.Step, status.StepCount, status.ErrorCount, status.Elapsed)
                );
                Assert.Equal(("mysequence", true), (status.Name, status.RunAtStartup));
                var row = center.Sequencer.ReadRow(0, 265, default);
                Assert.Equal(
                    (265, "S00176", 15, false, "xxxxxx", "0, 0", "0, 0, 0, 0, 0"),
                    (
                        row.Step,
                        row.SerialNumber,
                        row.CommandId,
                        row.IsWrite,
                        row.Target,
                        $"{row.Reals}",
                        $"{row.Integers}"
                    )
                );
            }
        );

    [Fact]
    public void A_start_takes_the_printed_reply_with_its_question_mark() =>
        Talk(
            [
                "<SCHAN!:01",
                ">SCHAN!|00|001:5500",
                "<SEQCD?",
                ">SEQCD?|00|01",
                "<SEQST?",
                Status,
                "<SCHAN?",
                ">SCHAN?|00|001:5500",
                "<SEQCD!:02",
                ">SEQCD?|00|02",
                "<SEQCD?",
                ">SEQCD?|00|02",
                "<SEQST?",
                Status,
                "<SCHAN?",
                ">SCHAN?|00|001:5500",
            ],
            center => Assert.True(center.StartSequencer(1))
        );

    [Fact]
    public void Saving_takes_the_printed_reply() =>
        Talk(
            [
                "<SCHAN?",
                ">SCHAN?|00|001:5500",
                "<SEQST?",
                Status,
                "<SCHAN?",
                ">SCHAN?|00|001:5500",
                "<SCHAN!:01",
                ">SCHAN!|00|001:5500",
                "<EEPRS!",
                ">EEPRS!|00",
                "<SCHAN?",
                ">SCHAN?|00|001:5500",
                "<SEQST?",
                Status,
            ],
            center => center.SaveProgram(1)
        );

    [Theory]
    [InlineData(0, "<S_A_G!:00:1000", ">S_A_G!|00|500:000:01000", false)]
    [InlineData(1, "<S_A_W!:50", ">S_A_W!|00|500:00050", false)]
    [InlineData(2, "<S_A_V!:15", ">S_A_V!|00|500:00015", false)]
    [InlineData(
        3,
        "<S_A_I!:48V200:000000:09:08:1000:01:10.0:01:00",
        ">S_A_I!:48V200:000000:09:08:1000:01:10.0:01:00",
        true
    )]
    [InlineData(4, "<S_A_C!:PRESS:A00544:300", ">S_A_C!:PRESS:A00544:003:000:xxxxxx", true)]
    [InlineData(5, "<S_A_R!:002:001", ">S_A_R!|00|002:001", true)]
    public void Step_500_of_each_kind_takes_the_printed_reply(int kind, string request, string reply, bool needsCount)
    {
        SequencerStep[] kinds =
        [
            Goto("0", 1000),
            Wait(50),
            Only(1, 2, 3, 4),
            SequencerStep.ForIf("48V200", 1, SequencerOperator.GreaterThan, 10, "9", "8", Ms(1000)),
            Tell("A00544", "PRESS", "300"),
            Run(2, SequencerState.Pause),
        ];
        Talk(
            [request, reply, .. needsCount ? new[] { "<SEQST?", Status, "<SCHAN?", ">SCHAN?|00|000:500" } : []],
            center =>
            {
                center.Facts.IsCommandFirst = true;
                new StepAppender(
                    center,
                    new SequencerProgram([.. Enumerable.Repeat(Wait(1), 499), kinds[kind]]),
                    0,
                    new StepDialect { IsCommandFirst = true }
                ).Append(499, default);
            }
        );
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(2, 3)]
    [InlineData(4, 2)]
    [InlineData(8, 1)]
    [InlineData(13, 1, 2, 4)]
    [InlineData(0)]
    public void A_valve_step_follows_the_correspondence_table(int register, params int[] valves) =>
        Assert.Equal($"<S_A_V!:{register}", StepFrame.Of(new SequencerProgram([Only(valves)]), 0, new()).Request.Text);

    [Theory]
    [InlineData("C0")]
    [InlineData("L0")]
    [InlineData("I0")]
    [InlineData("D0")]
    [InlineData("NC")]
    [InlineData("P0")]
    public void Each_error_code_is_a_refusal_that_is_not_retried(string code) =>
        Talk(["[48V200:PINGA?", $">PINGA?|{code}|"], center =>
            Assert.Equal(code, Fails(FluidError.DeviceRefused, () => center.PingModule("48V200")).DeviceCode)
        );

    [Theory]
    [InlineData("SEQST", Status)]
    [InlineData("SREAD", Row)]
    [InlineData("GETSN", Modules)]
    [InlineData("S_A_C", ">S_A_C!:PRESS:A00544:003:000:xxxxxx")]
    public void A_reply_is_whole_however_it_is_cut_and_noise_throws_nothing_foreign(string command, string reply)
    {
        CodecProperties.CutsAnywhere(() => ElveflowRequest.Read(command), Ascii(reply + "\n"));
        CodecProperties.SurvivesNoise(
            () => ElveflowRequest.Read(command),
            Ascii(reply + "\n"),
            ElveflowRequest.Describe
        );
    }

    private static void Talk(string[] lines, Action<ControlCenter> work)
    {
        using var port = new ScriptedPort();
        string[] greeting =
        [
            "<_IDN_?",
            ">_IDN_?|00|MOTHERCARD",
            "<DEVSN?",
            ">DEVSN?|I0|",
            "<DEVS?",
            ">DEVS?|00|M00072",
            "<FIRMV?",
            ">FIRMV?|00|v01.00.00",
        ];
        foreach (var pair in greeting.Concat(lines).Chunk(2))
        {
            port.ExpectText(pair[0] + "\n", pair[1] + "\n");
        }

        using var center = port.Connect<ControlCenter>(DeviceType.ControlCenter);
        work(center);
        port.AssertDone();
    }
}
