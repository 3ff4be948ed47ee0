using Fluidics;
using Fluidics.Lines;
using Fluidics.Xavitech;

[assembly: Register(typeof(XavitechFamily))]

namespace Fluidics.Xavitech;

internal sealed partial class XavitechFamily : DeviceFamily
{
    /// <summary>The only setting in "Communication settings".</summary>
    public static LineSettings Line { get; } = new(9600);

    public override DeviceType Type => DeviceType.Xavitech;

    public override Type Driver => typeof(XavitechPump);

    public override PartCatalog Parts { get; } = new PumpParts();

    public override string Title => "Xavitech pump";

    public override IReadOnlyList<LineSettings> Lines { get; } = [Line];

    public override AddressRange Addresses { get; } = new("NetID", 0, 255, 0);

    public override IReadOnlyList<int> UsualAddresses { get; } = [0];

    public override IReadOnlyList<ActionKind> Actions => PumpChange.Kinds;

    public override FluidDevice Create(DeviceLink link) => new XavitechPump(link);

    public override void Validate(ConnectionOptions options) =>
        options.SerialNumber = PumpAddress.ParseSerialNumber(options.SerialNumber) is > 0 and var number
            ? Numbers.Format(number)
            : null;

    public override string UnitKey(ConnectionOptions options) => $"{Type} {options.Address} {options.SerialNumber}";

    public override string Describe(TraceDirection direction, byte[] bytes) =>
        (direction, bytes) switch
        {
            (TraceDirection.Sent, _) when PumpFrame.TryParse(bytes) is { } frame => frame.ToString(),
            (TraceDirection.Received, [WriteRequest.Done]) => "done",
            (TraceDirection.Received, [WriteRequest.Failed]) => "write failed",
            (TraceDirection.Received, [var value]) => $"value {value}",
            (TraceDirection.Received, [var low, var high, _]) => $"value {low | (high << 8)}",
            (TraceDirection.Received, [_, _, ..]) => $"data {ByteString.Hex(bytes.Take(bytes.Length - 1))}",
            _ => ByteString.Hex(bytes),
        };

    public override int? GeneralCall => 0;
}
