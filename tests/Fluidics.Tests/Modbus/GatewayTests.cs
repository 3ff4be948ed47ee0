using Fluidics.Discovery;
using Fluidics.Fluidra;
using Fluidics.Lines;
using Fluidics.Modbus;
using Fluidics.Simulation;
using Fluidics.Simulation.Fluidra;
using Fluidics.Tests.Network;

namespace Fluidics.Tests.Modbus;

/// <summary>Modbus TCP, in the standard's bytes. The gateway here shares no framing code with the driver.</summary>
public sealed class GatewayTests : IDisposable
{
    private static readonly TimeSpan Ample = TimeSpan.FromSeconds(60);

    private readonly Bench _line = new(DeviceType.Ampv, options => options.Addresses = [11, 12]);
    private readonly List<byte[]> _requests = [];
    private readonly List<FluidDevice> _connected = [];
    private readonly ScriptedServer _gateway;

    // Takes the request and a way to pass it on to the valve, and gives what the client is sent.
    private Func<byte[], Func<byte[]>, byte[]> _serve = (_, passOn) => passOn();

    public GatewayTests() => _gateway = new ScriptedServer(Serve);

    private string Port => $"modbus-tcp://{_gateway.Address}";

    private SimulatedAmpv Unit => _line.Unit<SimulatedAmpv>();

    private int BackwashRequests => _requests.Count(IsBackwash);

    public void Dispose()
    {
        _connected.ForEach(device => device.Dispose());
        _gateway.Dispose();
        _line.Dispose();
    }

    [Fact]
    public void Two_units_share_one_socket_and_one_run_of_transaction_ids()
    {
        var (first, second) = (Connect(), Connect(options => options.Address = 12));
        first.Configure(new() { RinseTime = Ms(7000) });
        Assert.Equal((Ms(7000), Ms(0)), (first.GetConfiguration().RinseTime, second.GetConfiguration().RinseTime));

        Assert.StartsWith(
            "00 01 00 00 00 06 0B 03 00 00 00 0D 00 02",
            Assert.Single(_gateway.Peers).Heard,
            StringComparison.Ordinal
        );
        Assert.Equal(Enumerable.Range(1, _requests.Count), _requests.Select(request => (int)request[1]));
        Assert.Equal(
            ["unit 11: read holding 0x00-0x0C", "00 01 00 00 00 06 0B 03 00 00 00 0D"],
            new[] { first.GetTrace()[0].Text, first.GetTrace()[0].Bytes.ToString() }
        );
        Assert.Contains("unit 11: wrote holding 0x25", first.GetTrace().Select(entry => entry.Text));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(7)]
    public void A_reply_with_another_transaction_protocol_unit_or_function_is_passed_over(int at)
    {
        var valve = Connect();
        _serve = (_, passOn) =>
        {
            var reply = passOn();
            byte[] stranger = [.. reply[..^2], 0x02, 0x80];
            stranger[at] ^= 1;
            return [.. stranger, .. reply];
        };
        Assert.Equal(0x0180, valve.ReadRegisters(ModbusTable.Input, 0).Single().Value);
    }

    [Theory]
    [InlineData(0x0A, "no path")]
    [InlineData(0x0B, "did not answer")]
    public void The_gateways_own_exceptions_are_NoReply_and_a_read_is_tried_again(byte code, string cause)
    {
        var valve = Connect();
        var before = _requests.Count;
        _serve = (request, _) => Refuse(request, code);
        var error = Fails(FluidError.NoReply, () => valve.GetStatus());
        Assert.Contains(cause, error.Message);
        Assert.Equal(($"{code}", 3, 1), (error.DeviceCode, _requests.Count - before, _gateway.Peers.Length));

        _serve = (request, passOn) => _requests.Count == before + 4 ? Refuse(request, code) : passOn();
        Assert.Equal(AmpvMode.Filtration, valve.GetStatus().Mode);
    }

    [Theory]
    [InlineData(0x0A, FluidError.NoReply)]
    [InlineData(0x0B, FluidError.OutcomeUnknown)]
    [InlineData(0x04, FluidError.OutcomeUnknown)]
    [InlineData(0x02, FluidError.DeviceRefused)]
    public void A_write_that_the_gateway_answers_for_says_whether_it_may_have_run(byte code, FluidError expected)
    {
        var valve = Connect();
        _serve = (request, passOn) => IsBackwash(request) ? Refuse(request, code) : passOn();
        Fails(expected, () => valve.WriteRegisters(ModbusTable.Coil, 0x211, [1]));
        Assert.Equal(1, BackwashRequests);
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 2)]
    public void A_move_that_the_gateway_gave_up_on_runs_once(bool hasArrived, int sent)
    {
        var valve = Connect();
        _serve = (request, passOn) =>
        {
            if (!IsBackwash(request) || BackwashRequests > 1)
            {
                return passOn();
            }

            _ = hasArrived ? passOn() : null;
            return Refuse(request, 0x0B);
        };
        valve.SetMode(AmpvMode.Backwash, new() { NoWait = true });
        _line.Simulator.Advance(Ample + Ample);
        Assert.Equal((sent, 1), (BackwashRequests, Unit.RunCount(AmpvMode.Backwash)));
    }

    [Fact]
    public void A_move_that_the_gateway_may_still_deliver_is_not_sent_again()
    {
        var valve = Connect();
        _serve = (request, passOn) => IsBackwash(request) ? Refuse(request, 0x05) : passOn();
        var error = Fails(FluidError.OutcomeUnknown, () => valve.SetMode(AmpvMode.Backwash));
        Assert.Contains("gateway may still deliver", error.Message);
        Assert.Equal(1, BackwashRequests);
    }

    [Theory]
    [InlineData(0x04)]
    [InlineData(0x06)]
    public void A_gateway_that_fails_for_a_moment_ends_no_wait_and_hides_no_unit(byte code)
    {
        var valve = Connect();
        var refusals = 0;
        _serve = (request, passOn) =>
        {
            if (BackwashRequests == 0 || IsBackwash(request))
            {
                return passOn();
            }

            _line.Simulator.Advance(Ample);
            return ++refusals <= 4 ? Refuse(request, code) : passOn();
        };
        valve.SetMode(AmpvMode.Backwash);
        Assert.Equal((1, AmpvMode.Filtration), (Unit.RunCount(AmpvMode.Backwash), Unit.Mode));

        _serve = (request, passOn) => request[6] == 12 ? Refuse(request, code) : passOn();
        Assert.Throws<FluidException>(() => valve.SetAddress(12));
        Assert.Equal(11, Unit.Address);
    }

    [Fact]
    public void A_stop_outlasts_a_gateway_that_is_busy()
    {
        var valve = Connect();
        var refusals = 0;
        _serve = (request, passOn) =>
        {
            _line.Simulator.Advance(Ample);
            return request[7..10].SequenceEqual(Hex("0F 02 10")) && ++refusals <= 4 ? Refuse(request, 0x06) : passOn();
        };
        valve.SetMode(AmpvMode.Closed);
        valve.Stop();
        Assert.Equal((1, AmpvMode.Filtration), (Unit.RunCount(AmpvMode.Closed), Unit.Mode));
    }

    [Fact]
    public void A_connection_that_is_dropped_when_a_request_comes_is_made_again_for_a_read_alone()
    {
        var valve = Connect();
        var dropAt = _requests.Count + 1;
        _serve = (request, passOn) =>
        {
            if (_requests.Count == dropAt || IsBackwash(request))
            {
                _gateway.Peers[^1].Close();
                return [];
            }

            return passOn();
        };
        Assert.Equal(AmpvMode.Filtration, valve.GetStatus().Mode);
        Fails(FluidError.ConnectionLost, () => valve.SetMode(AmpvMode.Backwash));
        Assert.Equal((1, 2), (BackwashRequests, _gateway.Peers.Length));
    }

    [Theory]
    [InlineData(0, "its transaction id is")]
    [InlineData(3, "its protocol id is 1, not 0")]
    [InlineData(5, "its length")]
    [InlineData(6, "its unit id is 10, not 11")]
    public void A_header_that_is_always_wrong_is_named(int at, string cause)
    {
        _serve = (_, passOn) =>
        {
            var reply = passOn();
            reply[at] ^= 1;
            return reply;
        };
        var error = Fails(FluidError.BadReply, () =>
            Connect(options => (options.Timeout, options.RetryCount) = (Ms(1500), 0))
        );
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public void A_gateway_that_says_nothing_is_named()
    {
        _serve = (_, _) => [];
        var error = Fails(FluidError.NoReply, () =>
            Connect(options => (options.Timeout, options.RetryCount) = (Ms(20), 0))
        );
        Assert.Contains("'unit 11: read holding 0x00-0x0C'", error.Message);
        Assert.Contains("set to Modbus TCP", error.Message);
    }

    [Fact]
    public void The_valve_is_not_sent_where_the_gateway_cannot_follow()
    {
        var valve = Connect();
        _serve = (request, passOn) => request[6] == 20 ? Refuse(request, 0x0A) : passOn();
        Fails(FluidError.NotSupported, () => valve.SetAddress(20));
        Fails(FluidError.NotSupported, () => valve.SetCommunication(19200));
        Assert.DoesNotContain(_requests, request => request[7] > 4);
        Assert.Equal(21, valve.SetAddress(21).Address);
    }

    [Theory]
    [InlineData(DeviceType.ValveHub)]
    [InlineData(DeviceType.ControlCenter)]
    [InlineData(DeviceType.Mvp)]
    [InlineData(DeviceType.Xavitech)]
    public void Another_family_is_refused_before_the_gateway_is_even_connected_to(DeviceType type)
    {
        var error = Fails(FluidError.InvalidArgument, () =>
            FluidDevice.Connect(new(type) { Port = Port.ToUpperInvariant() })
        );
        Assert.Contains("does not speak Modbus", error.Message);
        Assert.Equal(FluidError.InvalidArgument, Search(new() { Types = [type] }).Failure?.Error);
        Assert.Empty(_gateway.Peers);
        Fails(FluidError.InvalidArgument, () =>
            FluidSimulator.Start(new(type) { Transport = SimulatorTransport.ModbusTcp })
        );
    }

    [Fact]
    public void A_search_sends_only_Modbus_and_asks_an_empty_address_once()
    {
        _line.Simulator.AddDevice(20);
        _line.Unit<SimulatedAmpv>(1).Sibling = AmpvSibling.Chlorinator;
        var findings = Search(new() { Timeout = Ample });
        Assert.Equal(
            [(11, null), (20, null)],
            findings.Devices.Select(device => (device.Address!.Value, device.BaudRate))
        );
        Assert.Contains("address 12 is no AMPV", Assert.Single(findings.Warnings));
        Assert.Equal(7, _requests.Count(request => request[6] is > 12 and < 20));
        Assert.All(_requests, request => Assert.InRange(request[7], 3, 4));
    }

    [Theory]
    [InlineData("00 01 00 00 00 05 0B 04 02 01 80")]
    [InlineData("00 01 00 00 00 03 0B 84 0B")]
    public void A_reply_is_found_however_it_is_cut_and_noise_throws_nothing(string reply)
    {
        static ModbusRequest Request()
        {
            var request = ModbusRequest.Read(11, ModbusFunction.ReadInputRegisters, 0, 1);
            request.Framing = new ModbusTcpFraming();
            return request;
        }

        CodecProperties.CutsAnywhere(Request, Hex(reply));
        CodecProperties.SurvivesNoise(
            Request,
            Hex(reply),
            DeviceFamily.Of(DeviceType.Ampv).DescriberFor(Endpoint.Parse(Port))
        );
    }

    private static bool IsBackwash(byte[] request) => request[7..].SequenceEqual(Hex("0F 02 11 00 01 01 01"));

    private static byte[] Refuse(byte[] request, byte code) =>
        [.. request[..4], 0, 3, request[6], (byte)(request[7] | 0x80), code];

    private Ampv Connect(Action<ConnectionOptions>? configure = null)
    {
        var options = new ConnectionOptions(DeviceType.Ampv) { Port = Port, Timeout = Ample };
        configure?.Invoke(options);
        _connected.Add(FluidDevice.Connect(options));
        return (Ampv)_connected[^1];
    }

    private PortFindings Search(SearchOptions options) =>
        new PortSearch(Endpoint.Parse(Port), options, options.Targets()).Run(CancellationToken.None);

    private void Serve(ScriptedServer.Peer client)
    {
        byte[] Take(int count) => [.. Enumerable.Range(0, count).Select(_ => client.Next())];
        while (true)
        {
            var header = Take(6);
            byte[] request = [.. header, .. Take(header[5])];
            _requests.Add(request);
            client.Send(_serve(request, () => PassOn(request)));
        }
    }

    private byte[] PassOn(byte[] request) =>
        _line.Raw(ModbusFrame.Seal(request[6..])) is [.. var body, _, _]
            ? [.. request[..4], 0, (byte)body.Length, .. body]
            : Refuse(request, 0x0B);
}
