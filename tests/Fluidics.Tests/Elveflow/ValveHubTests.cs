using Fluidics.Elveflow;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Elveflow;

public sealed class ValveHubTests : IDisposable
{
    private static readonly Labels OverlappingNames = new([
        new("Wash", 1),
        new("Out", 3),
        new("Wash 2 Out", 5),
        new("Out B", 6),
        new("B", 7),
        new("Lane 1 - 2", 8),
    ]);

    private readonly Bench _bench = new(DeviceType.ValveHub);
    private readonly ValveHub _hub;

    public ValveHubTests() => _hub = _bench.Connect<ValveHub>();

    private SimulatedValveHub Unit => _bench.Unit<SimulatedValveHub>();

    private string[] Writes => [.. _bench.SentText.Where(frame => frame.Contains('!'))];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(true, "<VALVS!:24576")]
    [InlineData(false, "<VALVS!:6")]
    public void Valves_go_one_by_one_until_the_bit_order_is_known(bool topBit, string register)
    {
        Unit.FirstValveIsTopBit = topBit;
        _hub.SetValves([1, 16], ValveState.On);
        _hub.SetValves([4, 5], ValveState.On, exclusive: true);
        Assert.Equal([4, 5], Unit.OpenValves);
        _hub.SetValves([2, 3], ValveState.On, exclusive: true);

        Assert.Equal(
            ["<VALVE!:1:1", "<VALVE!:16:1", "<VALVE!:1:0", "<VALVE!:16:0", "<VALVE!:4:1", "<VALVE!:5:1", register],
            Writes
        );
        Assert.Equal([2, 3], Unit.OpenValves);
        Assert.Equal(
            [2, 3],
            _hub.GetValves().Where(valve => valve.State == ValveState.On).Select(valve => valve.Valve)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_damaged_reply_neither_teaches_the_wrong_order_nor_opens_a_valve(bool topBit)
    {
        Unit.FirstValveIsTopBit = topBit;
        _hub.SetValves([1], ValveState.On);
        _bench.Rewrite(reply => [new([.. reply[..^2], (byte)(reply[^2] ^ 1), reply[^1]])], "VALVE?");
        Assert.Equal([1], _hub.GetStatus().OpenValves);

        _bench.Rewrite(_ => [new(Ascii(">VALVS?|00|00255\n"))], "VALVS?");
        _hub.SetValves([2, 3], ValveState.On);
        Assert.Equal([1, 2, 3], Unit.OpenValves);
    }

    [Fact]
    public void A_power_cut_during_a_write_reopens_no_valve_that_was_not_named()
    {
        _hub.SetValves([1, 5], ValveState.On);
        _bench.Inject(SimulatorFault.PowerCut, "VALVS!");
        _hub.SetValves([2, 3], ValveState.On);
        Assert.Equal([2, 3], Unit.OpenValves);
    }

    [Fact]
    public void A_write_that_cannot_be_read_back_has_an_unknown_outcome()
    {
        _bench.Inject(SimulatorFault.LostReply, "VALVE?", int.MaxValue);
        Fails(FluidError.OutcomeUnknown, () => _hub.SetValves([4], ValveState.On));
    }

    [Fact]
    public void A_valve_that_does_not_follow_is_reported()
    {
        _bench.Inject(SimulatorFault.Stall);
        Assert.Contains(
            "valve 4 is off",
            Fails(FluidError.VerifyFailed, () => _hub.SetValves([4], ValveState.On)).Message
        );
    }

    [Fact]
    public void A_suspended_hub_holds_its_valves_off_and_can_be_stopped()
    {
        _hub.SetValves([4], ValveState.On);
        _hub.Suspend();
        Assert.Empty(Unit.OpenValves);
        Assert.False(_hub.GetSummary().IsHealthy);
        Assert.Equal("P0", Fails(FluidError.DeviceRefused, () => _hub.SetValves([4], ValveState.On)).DeviceCode);
        _hub.Stop();
        _hub.Resume();
        _hub.SetValves([4], ValveState.On);
        Assert.Equal("On: 4", _hub.GetSummary().Summary);
    }

    [Fact]
    public void A_stop_never_closes_a_valve_that_the_safe_state_keeps_open()
    {
        _hub.SetValves([1, 3], ValveState.On);
        _hub.SafeState = [_hub.Link.Family.ParseAction("On", "3", Labels.None)];
        var wasClosed = false;
        _bench.Simulator.Wire.Observer = (_, _) => wasClosed |= !Unit.OpenValves.Contains(3);
        _hub.Stop();
        Assert.Equal([3], Unit.OpenValves);
        Assert.False(wasClosed);
    }

    [Fact]
    public void A_reset_is_sent_once_and_a_lost_one_is_noticed()
    {
        _hub.SetValves([4], ValveState.On);
        _bench.Inject(SimulatorFault.LostRequest, "RESET");
        Fails(FluidError.VerifyFailed, () => _hub.Restart());
        _hub.Restart();
        Assert.Equal((1, 0), (Unit.ResetCount, Unit.OpenValves.Count));
    }

    [Theory]
    [InlineData("VALVE", "1\n<VALVS!:65535")]
    [InlineData("VALVE", "1:1")]
    [InlineData("VALVE", "1/1")]
    [InlineData("VALVE", "1,5")]
    [InlineData("VALVE", "")]
    [InlineData("VALVS!:1\n", "1")]
    [InlineData("VAL", "1")]
    public void A_users_text_never_becomes_a_second_field_or_command(string command, string argument)
    {
        Fails(FluidError.InvalidArgument, () => _hub.Invoke(command, isWrite: true, [argument]));
        Assert.Empty(_bench.Sent);
    }

    [Fact]
    public void A_raw_write_of_unknown_effect_is_never_resent()
    {
        _bench.Inject(SimulatorFault.LostReply);
        Fails(FluidError.OutcomeUnknown, () => _hub.Invoke("S_A_W", isWrite: true, ["50"]));
        Assert.Equal(["<S_A_W!:50"], _bench.SentText);
    }

    [Theory]
    [InlineData("1 4", "1, 4")]
    [InlineData("1,4", "1, 4")]
    [InlineData(" 1 ; 4 ", "1, 4")]
    [InlineData("1-4", "1, 2, 3, 4")]
    [InlineData("1 - 3 16", "1, 2, 3, 16")]
    [InlineData("wash buffer, 2", "2, 7")]
    [InlineData("None", "none")]
    public void Lists_of_valves_read_as_people_write_them(string text, string valves) =>
        Assert.Equal(valves, ValveSet.Parse(text, 16, new Labels([new("Wash buffer", 7)])).ToString());

    [Theory]
    [InlineData("Wash 2 Out", "5")]
    [InlineData("Wash 2 Out 9", "5, 9")]
    [InlineData("9 wash  2\u00A0out 11 - 12", "5, 9, 11, 12")]
    [InlineData("Wash, 2, Out 9", "1, 2, 3, 9")]
    [InlineData("Wash 4 Out", "1, 3, 4")]
    [InlineData("Lane 1 - 2 Wash", "1, 8")]
    public void A_whole_name_wins_over_its_words(string text, string valves) =>
        Assert.Equal(valves, ValveSet.Parse(text, 16, OverlappingNames).ToString());

    [Fact]
    public void A_cell_whose_names_overlap_is_refused() =>
        Assert.Contains(
            "'Wash 2 Out' or 'Out B'",
            Fails(FluidError.InvalidArgument, () => ValveSet.Parse("Wash 2 Out B", 16, OverlappingNames)).Message
        );

    [Theory]
    [InlineData("04-Jan", "date")]
    [InlineData("4-Jan", "date")]
    [InlineData("Jan-04", "date")]
    [InlineData("01. Apr", "date")]
    [InlineData("1/4/2026", "date")]
    [InlineData("2026-01-04", "date")]
    [InlineData("01-04", "date")]
    [InlineData("46026", "date")]
    [InlineData("1.4", "decimal")]
    [InlineData("4-1", "backwards")]
    [InlineData("17", "out of range")]
    [InlineData("1,,4", "missing")]
    [InlineData("", "missing")]
    [InlineData("Buffer", "not known")]
    public void A_list_that_is_in_doubt_is_refused_with_its_cause(string text, string cause) =>
        Assert.Contains(cause, Fails(FluidError.InvalidArgument, () => ValveSet.Parse(text, 16, Labels.None)).Message);
}
