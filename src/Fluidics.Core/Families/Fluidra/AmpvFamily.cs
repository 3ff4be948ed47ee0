using Fluidics;
using Fluidics.Fluidra;
using Fluidics.Lines;
using Fluidics.Modbus;

[assembly: Register(typeof(AmpvFamily))]

namespace Fluidics.Fluidra;

internal sealed partial class AmpvFamily : DeviceFamily
{
    public override DeviceType Type => DeviceType.Ampv;

    public override Type Driver => typeof(Ampv);

    public override PartCatalog Parts { get; } = new AmpvParts();

    public override string Title => "AMPV";

    public override IReadOnlyList<LineSettings> Lines => AmpvMap.Lines;

    public override bool SpeaksModbus => true;

    public override AddressRange Addresses { get; } = new("Modbus address", 1, 247, 11);

    /// <summary>The range that the manual suggests (7.3.1).</summary>
    public override IReadOnlyList<int> UsualAddresses { get; } = [.. Enumerable.Range(11, 10)];

    public override IReadOnlyList<ActionKind> Actions { get; } =
    [new("Mode", (value, _) => AmpvModeChange.Parse(value))];

    public override FluidDevice Create(DeviceLink link) => new Ampv(link, new ModbusMaster(link));

    public override TimeSpan Silence(LineSettings line) => ModbusRtuFraming.Silence(line);

    public override string Describe(TraceDirection direction, byte[] bytes) =>
        ModbusText.Describe(direction, bytes, ModbusRtuFraming.Instance);

    public override Func<TraceDirection, byte[], string> DescriberFor(Endpoint endpoint) =>
        endpoint is ModbusTcpEndpoint
            ? (direction, bytes) => ModbusText.Describe(direction, bytes, new ModbusTcpFraming())
            : Describe;
}
