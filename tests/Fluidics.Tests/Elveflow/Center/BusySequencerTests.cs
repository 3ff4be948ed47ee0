using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using static Fluidics.Tests.Elveflow.Steps;

namespace Fluidics.Tests.Elveflow;

/// <summary>Valves that a sequencer moves while the driver reads, writes or stops them.</summary>
public sealed class BusySequencerTests : CenterFixture
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_bit_order_is_learned_from_valves_that_move(bool isRouted)
    {
        var (device, unit) = Pick(isRouted);
        var (mirror, reads) = (isRouted ? 15 : 3, 0);

        // Whenever single valves are read, valve 2 has given way to its mirror image.
        Start(0, Wait(1_000_000));
        unit.Open = ValveSet.Of([2], 16);
        Bench.Simulator.Wire.Observer += MoveAfterReads;
        device.GetValves();
        Bench.Simulator.Wire.Observer -= MoveAfterReads;

        Center.StopSequencer(0);
        unit.Open = default;
        device.SetValves([2], ValveState.On, exclusive: true);
        Assert.Equal([2], unit.OpenValves);

        void MoveAfterReads(byte[] request, SimulatorFault? fault)
        {
            var text = System.Text.Encoding.ASCII.GetString(request);
            if (text.Contains("VALVS?"))
            {
                unit.Open = ValveSet.Of([mirror], 16);
            }
            else if (text.Contains("VALVE?") && ++reads % 2 == 0)
            {
                unit.Open = ValveSet.Of([2], 16);
            }
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Whenever_a_step_opens_another_valve_a_write_leaves_it_open(bool isRouted)
    {
        var (device, unit) = Pick(isRouted);
        var step = Tell(unit.SerialNumber, "VALVE", "3", "1");
        Bench.Simulator.Wire.Observer += (_, _) => TakeTime(10);
        for (var delay = 0; delay < 200; delay += 5)
        {
            Center.Stop();
            device.SetValves([1], ValveState.On);
            device.GetValves();
            Start(0, Wait(30 + delay), step);
            device.SetValves([2, 4], ValveState.On);
            Pass(1);
            Assert.Equal([1, 2, 3, 4], unit.OpenValves);
        }
    }

    [Theory]
    [InlineData(false, true)]
    [InlineData(true, true)]
    [InlineData(true, false)]
    public void Other_valves_can_be_switched_and_read_beside_a_fast_program(bool isRouted, bool topBit)
    {
        var (device, unit) = Pick(isRouted);
        unit.FirstValveIsTopBit = topBit;
        Start(0, Flicker(unit.SerialNumber));
        var chance = new Random(7);
        Bench.Simulator.Wire.Observer += (_, _) => TakeTime(chance.Next(1, 9));
        for (var round = 0; round < 30; round++)
        {
            var state = round % 2 == 0 ? ValveState.On : ValveState.Off;
            device.SetValves([1, 3], state);
            var read = device.GetValves();
            Assert.Equal((state, state, ValveState.Off), (read[0].State, read[2].State, read[3].State));
            Assert.Equal(state == ValveState.On ? [1, 3] : [], unit.OpenValves.Except([2]));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_stop_holds_on_a_hub_that_a_program_drives(bool isUploadKnown)
    {
        var hub = ConnectHub();
        Center.SetProgram(1, [Tell("V00001", "VALVE", "2", "1"), Wait(60_000)]);
        Start(3, Wait(5000), Run(1), Wait(60_000));
        if (!isUploadKnown)
        {
            Center.Link.Shared.ForgetLearned();
        }

        hub.Stop();
        Pass(10);
        Assert.Empty(Hub.OpenValves);
        Assert.Equal(SequencerState.Run, Unit.Channels[3].State);
        Assert.Contains(hub.GetTrace(), entry => entry.Text.Contains("Resume-ValveHub"));
    }

    [Fact]
    public void A_stop_holds_on_a_hub_that_is_reopened_faster_than_it_is_read()
    {
        var hub = ConnectHub();
        Start(0, Tell("V00001", "VALVE", "2", "1"), Goto("0", 999_999));
        Bench.Simulator.Wire.Observer += (_, _) => TakeTime(3);
        hub.Stop();
        Pass(1);
        Assert.Empty(Hub.OpenValves);
    }

    [Fact]
    public void A_stop_of_a_hub_leaves_alone_a_program_that_does_not_drive_it()
    {
        var hub = ConnectHub();
        Center.SetProgram(1, Flicker("V00001"));
        Start(0, Press("50"), Wait(60_000));
        hub.SetValves([5], ValveState.On);
        hub.Stop();
        Assert.Equal((0, false, SequencerState.Run), (Hub.OpenValves.Count, Hub.IsSuspended, Unit.Channels[0].State));
    }

    [Fact]
    public void A_safe_state_with_an_open_valve_says_why_it_cannot_hold()
    {
        var hub = ConnectHub();
        hub.SafeState = [hub.Link.Family.ParseAction("On", "3", Labels.None)];
        Start(2, Flicker("V00001"));
        Assert.Contains("channel 2", Fails(FluidError.VerifyFailed, () => hub.Stop()).Message);
        Assert.Contains(3, Hub.OpenValves);
    }

    [Fact]
    public void The_status_tells_of_open_valves_and_pressures_behind_it()
    {
        Unit.AddModule(ModuleType.Ob1, "B00001");
        Assert.StartsWith("All valves off", Center.GetSummary().Summary);
        Center.Invoke("VALVE", isWrite: true, ["3", "1"], "V00001");
        Center.Invoke("PRESS", isWrite: true, ["02", "80"], "B00001");
        var summary = Center.GetSummary().Summary;
        Assert.DoesNotContain("All valves off", summary);
        Assert.Contains("V00001 on: 3", summary);
        Assert.Contains("B00001 outlet 2 80 mbar", summary);

        Unit.GetModule("V00001").IsSilent = true;
        var status = Center.GetSummary();
        Assert.False(status.IsHealthy);
        Assert.DoesNotContain("All valves off", status.Summary);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void A_power_cut_in_a_wait_never_passes_for_the_end_of_a_saved_program(int channel, bool runsAtStartup)
    {
        Center.SetProgram(channel, [Wait(20_000)], new() { Save = true, RunAtStartup = runsAtStartup });
        for (var skip = 0; skip < 14; skip++)
        {
            Center.StopSequencer(channel);
            Center.StartSequencer(channel);
            Pass(5);
            Bench.Simulator.Inject(new FaultRule(SimulatorFault.PowerCut) { Skip = 8 + skip, Count = 1 });
            Assert.Contains("restarted", Fails(FluidError.VerifyFailed, () => Center.WaitSequencer(channel)).Message);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_power_cut_between_two_polls_is_seen_too(int channel)
    {
        Center.SetProgram(channel, [Wait(20_000)], new() { Save = true });
        Center.StartSequencer(channel);
        void CutAndBoot(WaitProgress progress)
        {
            Bench.Simulator.PowerCycle();
            Pass(2);
        }

        Fails(FluidError.VerifyFailed, () => Center.WaitSequencer(channel, new() { Progress = CutAndBoot }));
    }

    [Fact]
    public void A_wait_leaves_the_focus_where_raw_commands_expect_it()
    {
        Start(0, Wait(300));
        var seen = new HashSet<string>();
        Center.WaitSequencer(0, new() { Progress = _ => seen.Add(Center.Invoke("SCHAN", false, []).Values[0]) });
        Assert.Equal(("000", 0), (Assert.Single(seen), Unit.Focus));
    }

    private static SequencerStep[] Flicker(string serial) =>
        [Tell(serial, "VALVE", "2", "1"), Wait(2), Tell(serial, "VALVE", "2", "0"), Goto("0", 99_999_999)];

    private (ElveflowDevice, SimulatedElveflowDevice) Pick(bool isRouted)
    {
        (ElveflowDevice Device, SimulatedElveflowDevice Unit) pair = isRouted ? (ConnectHub(), Hub) : (Center, Unit);
        pair.Device.GetValve(1);
        return pair;
    }

    // The fake clock stands still in an exchange, and a real one does not.
    private void TakeTime(int milliseconds) => Bench.Simulator.Wire.Clock.Skip(Ms(milliseconds));
}
