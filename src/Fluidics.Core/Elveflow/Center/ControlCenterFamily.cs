using Fluidics;
using Fluidics.Elveflow;
using Fluidics.Lines;

[assembly: Family(typeof(ControlCenterFamily))]

namespace Fluidics.Elveflow;

internal sealed partial class ControlCenterFamily : DeviceFamily
{
    public override DeviceType Type => DeviceType.ControlCenter;

    public override string Title => "Control Center";

    public override IReadOnlyList<LineSettings> Lines { get; } = [new(115200)];

    public override IReadOnlyList<ActionKind> Actions { get; } =
        [.. ValveAction.Kinds(SequencerLimits.Valves), new("Pressure", (value, _) => PressureAction.Parse(value)), new("Run", (value, _) => RunAction.Parse(value))];

    public override FluidDevice Create(DeviceLink link) => new ControlCenter(link);

    public override string Describe(TraceDirection direction, byte[] bytes) => ElveflowRequest.Describe(direction, bytes);

    public override void Validate(ConnectionOptions options) =>
        options.SerialNumber = options.SerialNumber is { } serial ? ElveflowText.SerialNumber(serial) : null;
}
