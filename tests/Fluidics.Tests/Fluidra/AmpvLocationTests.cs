using Fluidics.Fluidra;
using Fluidics.Lines;
using Fluidics.Simulation;
using Fluidics.Simulation.Fluidra;

namespace Fluidics.Tests.Fluidra;

public sealed class AmpvLocationTests
{
    public static TheoryData<AmpvChangeMoment, bool> Changes =>
        Enum.GetValues<AmpvChangeMoment>()
            .Aggregate(new TheoryData<AmpvChangeMoment, bool>(), (data, moment) =>
            {
                data.Add(moment, true);
                data.Add(moment, false);
                return data;
            });

    [Theory]
    [MemberData(nameof(Changes))]
    public void The_connection_ends_where_the_valve_is_whichever_frame_is_lost(AmpvChangeMoment moment, bool isAddress)
    {
        foreach (
            var (fault, number) in from fault in new[]
            {
                SimulatorFault.LostReply,
                SimulatorFault.LostRequest,
                SimulatorFault.CorruptReply,
            }
                                   from number in Enumerable.Range(1, 24)
                                   select (fault, number)
        )
        {
            using var bench = new AmpvBench();
            bench.Unit.ChangeTakesHold = moment;
            bench.Strike(fault, number);
            var place = Change(bench, isAddress);

            Assert.Equal(moment == AmpvChangeMoment.AfterPowerCycle, place.NeedsPowerCycle);
            Assert.Equal((bench.Unit.Address, bench.Unit.Line.BaudRate), (place.Address, place.BaudRate));
            var stored = bench.Valve.GetConfiguration();
            Assert.Equal(isAddress ? (20, 9600) : (11, 19200), (stored.Address, stored.BaudRate));
        }
    }

    [Theory]
    [MemberData(nameof(Changes))]
    public void The_connection_follows_the_valve_after_a_cancellation_at_any_frame(
        AmpvChangeMoment moment,
        bool isAddress
    )
    {
        foreach (var number in Enumerable.Range(1, 8))
        {
            using var bench = new AmpvBench();
            using var cancel = new CancellationTokenSource();
            bench.Unit.ChangeTakesHold = moment;
            bench.OnRequest(count => (count == number ? cancel.Cancel : (Action?)null)?.Invoke());
            Assert.True(
                Record.Exception(() => Change(bench, isAddress, cancel.Token)) is null or OperationCanceledException
            );
            bench.Pass(10);
            Assert.Equal(AmpvMode.Filtration, bench.Valve.GetStatus().Mode);
        }
    }

    [Fact]
    public void A_change_that_waits_for_a_power_cycle_says_where_the_valve_will_be()
    {
        using var bench = new AmpvBench();
        bench.Unit.ChangeTakesHold = AmpvChangeMoment.AfterPowerCycle;
        Assert.Contains("connect to it as address 20", bench.Valve.SetAddress(20).Pending);
        Assert.Contains(bench.Valve.Inspections(), check =>
            check.Run(CancellationToken.None) is (CheckResult.Warning, var detail) && detail.Contains("address 20")
        );

        Assert.False(bench.Valve.SetAddress(11).NeedsPowerCycle);
        bench.Line.Simulator.PowerCycle();
        Assert.Equal(11, bench.Unit.Address);
    }

    [Theory]
    [InlineData(SimulatorFault.LostReply, FluidError.OutcomeUnknown)]
    [InlineData(SimulatorFault.Unplug, FluidError.ConnectionLost)]
    public void A_valve_that_is_not_heard_again_is_named_with_both_places(SimulatorFault fault, FluidError expected)
    {
        using var bench = new AmpvBench();
        bench.Strike(fault, 7, count: 1000);
        var error = Fails(expected, () => bench.Valve.SetAddress(20));
        Assert.All(new[] { bench.Unit.SerialNumber, "either address 20", "still address 11", "-Address 20,11" }, part =>
            Assert.Contains(part, error.Message)
        );
        Assert.Single(bench.Writes);
    }

    [Theory]
    [InlineData("serial number 130002", 11, 20)]
    [InlineData("two units", 11, 20, 20)]
    public void An_address_in_use_is_refused(string holder, params int[] addresses)
    {
        using var bench = new AmpvBench(0, addresses);
        Assert.Contains(holder, Fails(FluidError.AddressInUse, () => bench.Valve.SetAddress(20)).Message);
        Assert.Empty(bench.Writes);
    }

    [Fact]
    public void The_address_of_a_connected_valve_is_in_use_even_while_it_is_silent()
    {
        using var bench = new AmpvBench(0, 11, 20);
        bench.Line.Connect<Ampv>(options => options.Address = 20);
        bench.Line.Inject(SimulatorFault.LostRequest, "14 03", count: 100);
        Fails(FluidError.AddressInUse, () => bench.Valve.SetAddress(20));
    }

    [Fact]
    public void Two_valves_on_one_address_are_not_both_moved()
    {
        using var bench = new AmpvBench();
        bench.Line.Simulator.AddDevice();
        Fails(FluidError.BadReply, () => bench.Valve.SetAddress(20));
        Assert.Empty(bench.Writes);
    }

    [Fact]
    public void Other_connections_are_never_cut_off()
    {
        using var bench = new AmpvBench();
        bench.Line.Connect<Ampv>();
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetAddress(20));
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetCommunication(19200));
        Assert.Empty(bench.Line.Sent);
    }

    [Theory]
    [InlineData(9600, LineParity.Even, null, 0)]
    [InlineData(19200, null, null, 1)]
    [InlineData(null, null, LineStopBits.Two, 2)]
    [InlineData(19200, LineParity.None, LineStopBits.Two, 3)]
    [InlineData(null, LineParity.None, null, 4)]
    [InlineData(19200, LineParity.None, LineStopBits.One, 5)]
    public void Each_line_setting_has_the_manuals_code(
        int? baudRate,
        LineParity? parity,
        LineStopBits? stopBits,
        int code
    )
    {
        using var bench = new AmpvBench();
        bench.Valve.SetCommunication(baudRate, parity, stopBits);
        Assert.Equal((code, code == 0 ? 0 : 1), (bench.Unit.Holding(1), bench.Writes.Length));
        Assert.Equal(bench.Unit.Line, new LineSettings(bench.Valve.BaudRate, bench.Valve.Parity, bench.Valve.StopBits));
    }

    [Fact]
    public void What_the_valve_cannot_take_is_refused_before_anything_is_sent()
    {
        using var bench = new AmpvBench();
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetAddress(0));
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetAddress(248));
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetCommunication(38400));
        Fails(FluidError.InvalidArgument, () => bench.Valve.SetCommunication(parity: LineParity.Odd));
        Fails(FluidError.InvalidArgument, () =>
            bench.Valve.SetCommunication(parity: LineParity.Even, stopBits: LineStopBits.Two)
        );
        Assert.Empty(bench.Line.Sent);
    }

    [Fact]
    public void A_raw_serial_server_cannot_follow_new_line_settings()
    {
        using var bench = new Bench(DeviceType.Ampv, options =>
            (options.VirtualTime, options.Transport) = (false, SimulatorTransport.Tcp)
        );
        var valve = bench.Connect<Ampv>(options => options.Timeout = TimeSpan.FromSeconds(30));
        Fails(FluidError.NotSupported, () => valve.SetCommunication(19200));
        Assert.Empty(bench.Sent);
    }

    private static AmpvLocation Change(AmpvBench bench, bool isAddress, CancellationToken cancel = default) =>
        isAddress ? bench.Valve.SetAddress(20, cancel) : bench.Valve.SetCommunication(19200, cancel: cancel);
}
