using Fluidics.Discovery;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Discovery;

/// <summary>Another program, such as ModemManager, has left bytes in the device's input.</summary>
public sealed class LeftOverInputTests
{
    // A modem probe, one with no line end, a Qualcomm probe, and the start of a frame of each family.
    private static readonly string[] LeftOvers =
    [
        "AT\r",
        "AT+GCAP",
        "\x7E\x00\x78\xF0\x7E",
        "<VALVS!:6",
        "/1I3",
        "\x02\x31\x31I3R",
        "\x0B\x10\x00\x21\x00\x01\x02",
        "\0\0\0\0\x01\x65",
    ];

    public static TheoryData<DeviceType, WireProtocol?> Devices =>
        new()
        {
            { DeviceType.ValveHub, null },
            { DeviceType.ControlCenter, null },
            { DeviceType.Mvp, WireProtocol.Standard },
            { DeviceType.Mvp, WireProtocol.Terminal },
            { DeviceType.Mvp, WireProtocol.Can },
            { DeviceType.Ampv, null },
            { DeviceType.Xavitech, null },
        };

    [Theory]
    [MemberData(nameof(Devices))]
    public void Connecting_works_and_changes_nothing(DeviceType type, WireProtocol? protocol) =>
        WithEachLeftOver(type, protocol, bench => bench.Connect<FluidDevice>().GetSummary());

    [Theory]
    [InlineData(DeviceType.ValveHub)]
    [InlineData(DeviceType.ControlCenter)]
    public void Connecting_needs_no_retry_of_the_users(DeviceType type) =>
        WithEachLeftOver(type, null, bench => bench.Connect<FluidDevice>(options => options.RetryCount = 0));

    [Theory]
    [MemberData(nameof(Devices))]
    public void The_search_finds_the_device_and_changes_nothing(DeviceType type, WireProtocol? protocol) =>
        WithEachLeftOver(type, protocol, bench =>
        {
            // The probes for other families leave bytes too, whatever their baud rate.
            var unit = bench.Simulator.Devices[0] as SimulatedElveflowDevice;
            bench.Simulator.Wire.Observer += (request, _) =>
                unit?.Receive(request[0] is (byte)'<' or (byte)'[' ? [] : [0xF8]);

            var findings = DeviceSearch.Run([bench.Simulator.Endpoint], new() { Protocol = protocol }, null, default);
            Assert.Equal(type, Assert.Single(findings.Single().Devices, found => found.Via is null).Type);
        });

    private static void WithEachLeftOver(DeviceType type, WireProtocol? protocol, Action<Bench> work) =>
        Assert.All(LeftOvers, bytes =>
        {
            using var bench = new Bench(type, options => options.Protocol = protocol);
            var unit = bench.Simulator.Devices[0];
            (unit as SimulatedElveflowDevice)?.KeepsStrayBytes = true;
            bench.Raw(Ascii(bytes));
            var before = unit.Look(() => unit.Fingerprint);

            work(bench);

            Assert.Equal(before, unit.Look(() => unit.Fingerprint));
        });
}
