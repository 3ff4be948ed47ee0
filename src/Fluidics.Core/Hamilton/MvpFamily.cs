using Fluidics;
using Fluidics.Hamilton;
using Fluidics.Lines;

[assembly: Family(typeof(MvpFamily))]

namespace Fluidics.Hamilton;

internal sealed partial class MvpFamily : DeviceFamily
{
    public override DeviceType Type => DeviceType.Mvp;

    public override string Title => "Hamilton MVP/4";

    /// <summary>Manual table 4-4.</summary>
    public override IReadOnlyList<LineSettings> Lines { get; } = [new(9600), new(38400)];

    public override AddressRange Addresses { get; } = new("Address", 0, 15, 0, IsHexDigit: true);

    public override IReadOnlyList<int> UsualAddresses { get; } = [.. Enumerable.Range(0, 16)];

    public override IReadOnlyList<WireProtocol> Protocols { get; } = [WireProtocol.Standard, WireProtocol.Terminal];

    public override IReadOnlyList<ActionKind> Actions => MvpActions.All;

    public override FluidDevice Create(DeviceLink link) => new Mvp(link, new MvpSerialChannel(link));

    public override string Describe(TraceDirection direction, byte[] bytes) => MvpFrames.Describe(bytes) ?? ByteString.Printable(bytes);

    public override void Validate(ConnectionOptions options)
    {
        if (options.SerialNumber is not null)
        {
            throw Require.Invalid("The MVP/4 does not tell its serial number. Leave SerialNumber out, and give the Address on its rotary switch.");
        }
    }
}
