using Fluidics.Discovery;
using Fluidics.Lines;
using Fluidics.Simulation;
using Fluidics.Timing;

namespace Fluidics.Tests.Discovery;

public class SearchTests
{
    public static TheoryData<DeviceType> Types => [.. Enum.GetValues<DeviceType>()];

    [Theory]
    [InlineData(DeviceType.ValveHub, "ValveHub  230400 None One")]
    [InlineData(DeviceType.ControlCenter, "ControlCenter  115200 None One")]
    [InlineData(DeviceType.Mvp, "Mvp 0 9600 None One")]
    [InlineData(DeviceType.Ampv, "Ampv 11 9600 Even One")]
    [InlineData(DeviceType.Xavitech, "Xavitech 0 9600 None One")]
    public void A_device_as_from_the_factory_takes_under_3_seconds(DeviceType type, string expected)
    {
        using var bench = new Bench(type);
        var start = bench.Now;

        var findings = Search(bench);

        Assert.Equal([expected], Rows(findings));
        Assert.Empty(findings.Warnings);
        Assert.InRange(bench.Now - start, Ms(1), Ms(3000));
        Assert.Null(BusPool.Find(bench.Simulator.Endpoint.Key));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_empty_port_takes_under_20_seconds(bool echoes)
    {
        using var bench = Empty();
        bench.Simulator.Inject(new FaultRule(echoes ? SimulatorFault.Echo : SimulatorFault.LostReply));
        var start = bench.Now;

        var findings = Search(bench);

        Assert.Equal((0, 0, null), (findings.Devices.Count, findings.Warnings.Count, findings.Failure));
        Assert.InRange(bench.Now - start, Ms(1), Ms(20_000));

        // Two Elveflow types, 16 switches at 2 rates, 10 addresses at 6 settings, the pump, and each family once more.
        // Each Elveflow probe goes twice, since the first may meet stray bytes.
        Assert.Equal((2 * 2) + 32 + 60 + 1 + (2 * 2) + 3, bench.Sent.Length);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void No_probe_of_any_family_changes_any_device(DeviceType type)
    {
        // Every address of every family, in each protocol. A unit hears them all, as it would behind a raw serial
        // server.
        var probes = new List<byte[]>();
        foreach (var protocol in Enum.GetValues<WireProtocol>().Cast<WireProtocol?>().Prepend(null))
        {
            using var empty = Empty();
            Search(
                empty,
                new SearchOptions
                {
                    Protocol = protocol,
                    Addresses = [.. Enumerable.Range(0, protocol is null ? 256 : 16).Select(address => $"{address}")],
                }
            );
            probes.AddRange(empty.Sent.DistinctBy(ByteString.Hex));
        }

        Assert.True(probes.Count >= 2 + 16 + 247 + 256 + 16, $"Only {probes.Count} probes were sent.");

        // What a device gets when its raw serial server is taken for an RFC 2217 one.
        var telnet = new Telnet();
        telnet.Offer();
        probes.Add(telnet.TakeOutput());
        foreach (var pause in new[] { Ms(100), TimeSpan.Zero })
        {
            using var bench = new Bench(type);
            Stir(bench);
            var before = Fingerprint(bench);
            foreach (var probe in probes.Concat(Enumerable.Reverse(probes)))
            {
                bench.Simulator.Wire.Write(probe, null, null);
                bench.Simulator.Advance(pause);
                Assert.True(
                    before == Fingerprint(bench),
                    $"{ByteString.Hex(probe)} changed {before} into {Fingerprint(bench)}"
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void A_whole_search_and_a_whole_exam_change_nothing(DeviceType type)
    {
        using var bench = new Bench(type);
        Stir(bench);
        var before = Fingerprint(bench);

        Assert.NotEmpty(Search(bench, new SearchOptions { IsExhaustive = true }).Devices);
        Assert.NotEmpty(new DeviceExam(bench.Connect<FluidDevice>()).Run(CancellationToken.None).ToArray());

        Assert.Equal(before, Fingerprint(bench));
    }

    [Fact]
    public void A_chain_with_gaps_is_found_at_its_other_baud_rate()
    {
        using var bench = new Bench(DeviceType.Mvp, options =>
            (options.Addresses, options.BaudRate) = ([15, 2, 3, 9], 38400)
        );
        Assert.Equal(
            ["Mvp 2 38400 None One", "Mvp 3 38400 None One", "Mvp 9 38400 None One", "Mvp 15 38400 None One"],
            Rows(Search(bench))
        );
    }

    [Fact]
    public void An_AMPV_is_found_on_each_of_its_line_settings()
    {
        foreach (var line in DeviceFamily.Of(DeviceType.Ampv).Lines)
        {
            using var bench = new Bench(DeviceType.Ampv, options =>
                (options.Addresses, options.BaudRate, options.Parity, options.StopBits) = (
                    [20],
                    line.BaudRate,
                    line.Parity,
                    line.StopBits
                )
            );
            var found = Assert.Single(Search(bench).Devices);
            using var valve = bench.Connect<FluidDevice>(options =>
                (options.Address, options.BaudRate, options.Parity, options.StopBits) = (
                    found.Address,
                    found.BaudRate,
                    found.Parity,
                    found.StopBits
                )
            );
            Assert.Equal(
                (20, line.BaudRate, line.Parity, valve.SerialNumber),
                (found.Address, found.BaudRate, found.Parity, found.SerialNumber)
            );
        }
    }

    [Fact]
    public void Other_addresses_are_tried_only_when_given()
    {
        using var bench = new Bench(DeviceType.Ampv, options => options.Addresses = [12, 200]);
        Assert.Equal([12], Search(bench).Devices.Select(device => device.Address));
        Assert.Equal(
            [200],
            Search(bench, new SearchOptions { Addresses = ["200", "E"] }).Devices.Select(device => device.Address)
        );
    }

    [Fact]
    public void Units_at_different_settings_on_one_wire_need_an_exhaustive_search()
    {
        using var bench = new Bench(DeviceType.Ampv);
        Add(bench, DeviceType.Ampv, 14, new LineSettings(19200, LineParity.Even));
        Assert.Equal(["Ampv 11 9600 Even One"], Rows(Search(bench)));
        Assert.Equal(
            ["Ampv 11 9600 Even One", "Ampv 14 19200 Even One"],
            Rows(Search(bench, new SearchOptions { IsExhaustive = true }))
        );
    }

    [Fact]
    public void Two_families_on_one_wire_are_both_found()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 4]);
        Add(bench, DeviceType.Ampv, 11, new LineSettings(9600));
        Add(bench, DeviceType.Ampv, 17, new LineSettings(9600));
        Assert.Equal(
            ["Mvp 0 9600 None One", "Mvp 4 9600 None One", "Ampv 11 9600 None One", "Ampv 17 9600 None One"],
            Rows(Search(bench))
        );
    }

    [Fact]
    public void A_unit_that_answers_at_every_setting_is_listed_once()
    {
        using var bench = new Bench(DeviceType.Ampv, options => options.Addresses = [13]);
        var findings = Search(
            new Adapter(bench, _ => new LineSettings(9600, LineParity.Even)),
            new SearchOptions { IsExhaustive = true }
        );
        Assert.Equal(["Ampv 13 9600 Even One"], Rows(findings));
    }

    [Fact]
    public void A_pump_is_not_listed_under_the_general_call_as_well()
    {
        using var bench = new Bench(DeviceType.Xavitech, options => options.Addresses = [5]);
        Assert.Equal(
            [5],
            Search(bench, new SearchOptions { Types = [DeviceType.Xavitech], Addresses = ["0", "4", "5"] })
                .Devices.Select(device => device.Address)
        );
    }

    [Theory]
    [InlineData(130)]
    [InlineData(250)]
    [InlineData(400)]
    public void Slow_units_are_found_at_their_own_addresses_and_no_others(int lateness)
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 1, 7]);
        bench.Simulator.Inject(new FaultRule(SimulatorFault.LateReply) { Delay = Ms(lateness) });
        var findings = Search(bench);
        Assert.Equal([0, 1, 7], findings.Devices.Select(device => device.Address));
        Assert.Empty(findings.Warnings);
    }

    [Fact]
    public void The_valve_hubs_behind_a_Control_Center_are_listed_after_it()
    {
        using var bench = new Bench(DeviceType.ControlCenter);
        bench.Simulator.Wire.Locked(() => bench.Simulator.Devices[0].ProvideModule(DeviceType.ValveHub, "V00077"));

        var devices = Search(bench).Devices;

        var hub = Assert.Single(devices, device => device.SerialNumber == "V00077");
        Assert.Equal(
            (DeviceType.ValveHub, $"ControlCenter-{devices[0].SerialNumber}", null),
            (hub.Type, hub.Via, hub.BaudRate)
        );
        Assert.Equal(hub.Via, devices[0].Name);
        Assert.NotNull(hub.Firmware);
        Assert.Contains("ValveHub V00077", devices[0].Modules);
        Assert.Contains(devices[0].Modules, module =>
            module.StartsWith("PressureController ", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(DeviceType.Ampv, new[] { 11, 11, 12 }, new[] { 12 }, "AMPV at Modbus address 11 are garbled")]
    [InlineData(DeviceType.Ampv, new[] { 11, 11 }, new int[0], "AMPV at Modbus address 11 are garbled")]
    [InlineData(DeviceType.Mvp, new[] { 0, 3, 3 }, new[] { 0 }, "3 are garbled")]
    [InlineData(DeviceType.Xavitech, new[] { 1, 2 }, new int[0], "general call")]
    public void Garbled_replies_suggest_two_units_on_one_address(
        DeviceType type,
        int[] units,
        int[] found,
        string words
    )
    {
        using var bench = new Bench(type, options => options.Addresses = units);
        var findings = Search(bench);
        Assert.Equal(found, findings.Devices.Select(device => device.Address.Value));
        Assert.Contains("two units on one address", Assert.Single(findings.Warnings));
        Assert.Contains(words, findings.Warnings[0]);
    }

    [Fact]
    public void So_do_replies_that_come_twice()
    {
        using var bench = new Bench(DeviceType.Ampv);
        bench.Simulator.Inject(new FaultRule(SimulatorFault.DoubleReply));
        var findings = Search(bench);
        Assert.Single(findings.Devices);
        Assert.Contains("two units on one address", Assert.Single(findings.Warnings));
    }

    [Fact]
    public void A_talkative_stranger_is_one_warning_and_no_device()
    {
        using var bench = Empty();
        bench.Simulator.Wire.Observer = (_, _) => bench.Simulator.Wire.Emit(Ascii("$GPGLL,,,,,,V,N*64\r\n"), Ms(20));
        var start = bench.Now;

        var findings = Search(bench);

        Assert.Empty(findings.Devices);
        Assert.Contains("no valid reply (24 47 50 47", Assert.Single(findings.Warnings));
        Assert.InRange(bench.Now - start, Ms(1), Ms(30_000));
    }

    [Fact]
    public void A_setting_that_the_port_cannot_take_is_skipped_and_asked_for_once()
    {
        using var bench = new Bench(DeviceType.Ampv, options =>
            (options.BaudRate, options.Parity, options.StopBits) = (19200, LineParity.None, LineStopBits.Two)
        );
        var refused = new List<string>();
        var findings = Search(new Adapter(bench, line =>
            {
                if (line.Parity == LineParity.None && line.BaudRate <= 115200)
                {
                    return line;
                }

                refused.Add($"{line}");
                throw new FluidException(FluidError.NotSupported, "No such setting.");
            }));

        Assert.Equal(19200, Assert.Single(findings.Devices).BaudRate);
        Assert.Equal(["230400 8N1", "9600 8E1", "19200 8E1"], refused);
        Assert.Equal(refused, findings.Skipped.Select(line => $"{line}"));
    }

    [Fact]
    public void A_port_that_takes_no_setting_at_all_is_an_error()
    {
        using var bench = Empty();
        var findings = Search(
            new Adapter(bench, _ => throw new FluidException(FluidError.NotSupported, "No such setting."))
        );
        Assert.Equal(FluidError.NotSupported, findings.Failure.Error);
    }

    [Fact]
    public void An_unplug_keeps_what_was_found_and_says_that_the_search_is_not_whole()
    {
        using var bench = new Bench(DeviceType.Ampv, options => options.Addresses = [11, 19]);
        bench.Inject(SimulatorFault.Unplug, match: "0F 03");
        var findings = Search(bench);
        Assert.Equal([11], findings.Devices.Select(device => device.Address));
        Assert.Equal(FluidError.ConnectionLost, findings.Failure.Error);
        Assert.Contains("could not be searched to the end", findings.Failure.Message);
    }

    [Fact]
    public void A_connected_port_keeps_its_settings_and_its_connections()
    {
        using var bench = new Bench(DeviceType.Ampv, options => options.Addresses = [11, 15]);
        var valve = bench.Connect<FluidDevice>();
        var generation = valve.Link.Bus.Port.Generation;

        Assert.Equal([11, 15], Search(bench).Devices.Select(device => device.Address));

        Assert.All(bench.Sent, frame => Assert.InRange(frame[0], 11, 20));
        Assert.Equal((DeviceState.Connected, generation), (valve.State, valve.Link.Bus.Port.Generation));
        Assert.True(valve.GetSummary().IsHealthy);
        Assert.Equal(
            FluidError.PortBusy,
            Search(bench, new SearchOptions { Types = [DeviceType.ValveHub] }).Failure.Error
        );
    }

    [Fact]
    public void A_connected_CAN_adapter_gets_no_other_protocol()
    {
        using var bench = new Bench(DeviceType.Mvp, options =>
            (options.Protocol, options.Addresses) = (WireProtocol.Can, [0, 3])
        );
        var selector = bench.Connect<FluidDevice>();

        Assert.Equal(FluidError.PortBusy, Search(bench).Failure.Error);
        Assert.Empty(bench.Sent);

        Assert.Equal(
            [0, 3],
            Search(bench, new SearchOptions { Protocol = WireProtocol.Can }).Devices.Select(device => device.Address)
        );
        Assert.NotNull(selector.GetSummary());
    }

    [Fact]
    public void On_a_connected_port_a_late_reply_to_a_probe_is_waited_out()
    {
        using var bench = new Bench(DeviceType.Mvp, options => options.Addresses = [0, 5]);
        var selector = bench.Connect<FluidDevice>();
        bench.Inject(SimulatorFault.LateReply, match: "02 36", delay: Ms(300));
        using (var prober = new Prober(bench.Simulator.Endpoint, new SearchOptions(), new SearchNotes()))
        {
            Assert.Empty(
                prober
                    .Ask(
                        new Probe(selector.Link.Family, new LineSettings(9600), 5, false),
                        Ms(100),
                        false,
                        CancellationToken.None
                    )
                    .Found
            );
        }

        var gaveUp = bench.Now;
        var sentAt = new List<TimeSpan>();
        bench.Simulator.Wire.Observer = (_, _) => sentAt.Add(bench.Now);
        selector.GetSummary();

        Assert.True(sentAt[0] - gaveUp >= Ms(200), $"The next request went out after {sentAt[0] - gaveUp}.");
    }

    [Fact]
    public void Ports_are_searched_at_once_and_reported_in_order_with_progress()
    {
        using var first = new Bench(DeviceType.Mvp);
        using var second = new Bench(DeviceType.ValveHub);
        using var reported = new ManualResetEventSlim();

        // The first port cannot open until the second is being searched, and progress has been shown.
        var gated = new Adapter(first, line =>
        {
            Until(() => second.Sent.Length > 0 && reported.IsSet);
            return line;
        });
        var missing = Endpoint.Parse(OperatingSystem.IsWindows() ? "COM250" : "/dev/no-such-port");
        var findings = DeviceSearch.Run(
            [gated, missing, second.Simulator.Endpoint, second.Simulator.Endpoint],
            new SearchOptions(),
            (_, _) => reported.Set(),
            CancellationToken.None
        );

        Assert.Equal(
            ["Mvp", "PortNotFound", "ValveHub"],
            findings.Select(port => port.Failure?.Error.ToString() ?? port.Devices.Single().Type.ToString())
        );
    }

    [Fact]
    public void A_cancelled_search_sends_no_more_and_frees_the_port()
    {
        using var bench = Empty();
        using var cancel = new CancellationTokenSource();
        bench.Simulator.Wire.Observer = (_, _) =>
        {
            if (bench.Simulator.RequestCount == 7)
            {
                cancel.Cancel();
            }
        };

        Assert.ThrowsAny<OperationCanceledException>(() =>
            DeviceSearch.Run([bench.Simulator.Endpoint], new SearchOptions(), null, cancel.Token).ToArray()
        );

        Until(() => BusPool.Find(bench.Simulator.Endpoint.Key) is null);
        Assert.Equal(7, bench.Simulator.RequestCount);
    }

    [Theory]
    [InlineData(DeviceType.Mvp, "16", "takes 0 to 15")]
    [InlineData(DeviceType.Ampv, "E", "takes 1 to 247")]
    [InlineData(DeviceType.Ampv, "1,5", "takes 1 to 247")]
    [InlineData(DeviceType.ValveHub, "1", "has none")]
    public void An_address_that_fits_no_device_is_refused(DeviceType type, string address, string words)
    {
        using var bench = new Bench(type);
        Assert.Contains(
            words,
            Fails(FluidError.InvalidArgument, () =>
                Search(bench, new SearchOptions { Types = [type], Addresses = [address] })
            ).Message
        );
        Assert.Empty(bench.Sent);
    }

    [Theory]
    [InlineData(WireProtocol.Terminal)]
    [InlineData(WireProtocol.Can)]
    public void Another_protocol_is_spoken_when_it_is_named(WireProtocol protocol)
    {
        using var bench = new Bench(DeviceType.Mvp, options =>
            (options.Protocol, options.Addresses) = (protocol, [1, 6])
        );
        var findings = Search(bench, new SearchOptions { Protocol = protocol });
        Assert.Equal(
            [(1, protocol), (6, protocol)],
            findings.Devices.Select(device => (device.Address.Value, device.Protocol.Value))
        );
        Assert.Empty(findings.Warnings);
    }

    [Fact]
    public void A_given_baud_rate_is_the_only_one_tried()
    {
        using var serial = new Bench(DeviceType.Mvp);
        Assert.Empty(Search(serial, new SearchOptions { BaudRate = 38400 }).Devices);

        using var can = new Bench(DeviceType.Mvp, options =>
            (options.Protocol, options.BaudRate) = (WireProtocol.Can, 125_000)
        );
        Assert.Empty(Search(can, new SearchOptions { Protocol = WireProtocol.Can }).Devices);
        Assert.Equal(
            ["Mvp 0 125000 None One"],
            Rows(Search(can, new SearchOptions { Protocol = WireProtocol.Can, BaudRate = 125_000 }))
        );
    }

    private static Bench Empty()
    {
        var bench = new Bench(DeviceType.ValveHub);
        bench.Simulator.Wire.Detach(bench.Simulator.Devices[0]);
        return bench;
    }

    private static void Add(Bench bench, DeviceType type, int address, LineSettings line) =>
        bench.Simulator.Wire.Locked(() =>
            SimulatorModel
                .Of(type)
                .AddUnit(
                    bench.Simulator.Wire,
                    DeviceFamily.Of(type).Complete(new ConnectionOptions(type) { Address = address }),
                    line
                )
        );

    /// <summary>
    /// Takes the unit out of its power-up state, so that a reset or a stop would show as a change too.
    /// </summary>
    private static void Stir(Bench bench)
    {
        var (action, value) = bench.Simulator.Type switch
        {
            DeviceType.Mvp => ("Command", "ZOR"),
            DeviceType.Ampv => ("Mode", "Circulation"),
            DeviceType.Xavitech => ("Start", ""),
            _ => ("On", "2"),
        };
        var fresh = Fingerprint(bench);
        using var device = bench.Connect<FluidDevice>();
        device.Link.Family.ParseAction(action, value, Labels.None).Run(device, CancellationToken.None);
        Assert.NotEqual(fresh, Fingerprint(bench));
    }

    private static string Fingerprint(Bench bench) =>
        bench.Simulator.Wire.Locked(() => bench.Simulator.Devices[0].Fingerprint);

    private static PortFindings Search(Bench bench, SearchOptions options = null) =>
        Search(bench.Simulator.Endpoint, options);

    private static PortFindings Search(Endpoint endpoint, SearchOptions options = null) =>
        DeviceSearch.Run([endpoint], options ?? new SearchOptions(), null, CancellationToken.None).Single();

    private static IEnumerable<string> Rows(PortFindings findings) =>
        findings
            .Devices.Where(device => device.Via is null)
            .Select(device => $"{device.Type} {device.Address} {device.BaudRate} {device.Parity} {device.StopBits}");

    /// <summary>A port in front of a simulator, which refuses or bends the line settings that it is given.</summary>
    private sealed class Adapter(Bench bench, Func<LineSettings, LineSettings> set) : Endpoint("adapter")
    {
        public override string Key => bench.Simulator.Endpoint.Key;

        public override Clock Clock => bench.Simulator.Endpoint.Clock;

        public override ILine Open(LineSettings settings, CancellationToken cancel) =>
            bench.Simulator.Endpoint.Open(set(settings), cancel);
    }
}
