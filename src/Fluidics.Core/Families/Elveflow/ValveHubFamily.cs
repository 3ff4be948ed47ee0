using Fluidics;
using Fluidics.Elveflow;
using Fluidics.Lines;

[assembly: Register(typeof(ValveHubFamily))]

namespace Fluidics.Elveflow;

internal sealed class ValveHubFamily : DeviceFamily
{
    public override DeviceType Type => DeviceType.ValveHub;

    public override Type Driver => typeof(ValveHub);

    public override PartCatalog Parts { get; } = new ValveParts(ValveHub.ValveCount);

    public override string Title => "Valve Hub";

    public override IReadOnlyList<LineSettings> Lines { get; } = [new(230400)];

    public override DeviceType? Router => DeviceType.ControlCenter;

    public override IReadOnlyList<ActionKind> Actions { get; } = ValveChange.Kinds(ValveHub.ValveCount);

    public override FluidDevice Create(DeviceLink link) => new ValveHub(link);

    public override Forecast NewForecast(string name, WantedState? wanted) => new ValveHubForecast(name);

    public override string Describe(TraceDirection direction, byte[] bytes) =>
        ElveflowRequest.Describe(direction, bytes);

    public override void Validate(ConnectionOptions options) =>
        options.SerialNumber = options.SerialNumber is { } serial ? ElveflowText.SerialNumber(serial) : null;

    public override NamedParts NamedParts { get; } = new("Valves", ValveHub.ValveCount);
}
