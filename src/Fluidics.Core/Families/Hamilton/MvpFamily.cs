using Fluidics;
using Fluidics.Hamilton;
using Fluidics.Lines;

[assembly: Register(typeof(MvpFamily))]

namespace Fluidics.Hamilton;

internal sealed partial class MvpFamily : DeviceFamily
{
    private const int AdapterBaudRate = 115_200;

    public override DeviceType Type => DeviceType.Mvp;

    public override Type Driver => typeof(Mvp);

    public override PartCatalog Parts { get; } = new MvpParts();

    public override string Title => "Hamilton MVP/4";

    /// <summary>Manual table 4-4.</summary>
    public override IReadOnlyList<LineSettings> Lines { get; } = [new(9600), new(38400)];

    public override AddressRange Addresses { get; } = new("Address", 0, 15, 0, IsHexDigit: true);

    public override IReadOnlyList<int> UsualAddresses { get; } = [.. Enumerable.Range(0, 16)];

    public override IReadOnlyList<WireProtocol> Protocols { get; } =
    [WireProtocol.Standard, WireProtocol.Terminal, WireProtocol.Can];

    public override IReadOnlyList<ActionKind> Actions { get; } =
    [
        new("Position", MvpMoveChange.Parse),
        new("Command", (value, _) => MvpCommandChange.Parse(value)),
        new("Initialize", (value, _) => MvpInitialization.Parse(value)),
    ];

    /// <summary>
    /// Over CAN, the baud rate is that of the bus if it is one of the unit's two (manual table 4-7), and else the
    /// adapter's.
    /// </summary>
    public static int BitRate(ConnectionOptions options) => options.BaudRate == 125_000 ? 125_000 : 100_000;

    public override FluidDevice Create(DeviceLink link) =>
        new Mvp(link, link.Options.Protocol == WireProtocol.Can ? new MvpCanChannel(link) : new MvpSerialChannel(link));

    public override LineSettings LineFor(ConnectionOptions options, bool hasParity = true) =>
        options is { Protocol: WireProtocol.Can, BaudRate: null or 100_000 or 125_000 }
            ? base.LineFor(options, hasParity) with
            {
                BaudRate = AdapterBaudRate,
            }
            : base.LineFor(options, hasParity);

    public override string Describe(TraceDirection direction, byte[] bytes) =>
        MvpFrames.Describe(bytes) ?? MvpCanFrames.Describe(bytes) ?? ByteString.Printable(bytes);

    public override void Validate(ConnectionOptions options)
    {
        if (options.SerialNumber is not null)
        {
            throw Require.Invalid(
                "The MVP/4 does not tell its serial number. "
                    + "Leave SerialNumber out, and give the Address on its rotary switch."
            );
        }
    }
}
