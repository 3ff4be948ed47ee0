using Fluidics;
using Fluidics.Elveflow;
using Fluidics.Lines;

[assembly: Register(typeof(ControlCenterFamily))]

namespace Fluidics.Elveflow;

internal sealed class ControlCenterFamily : DeviceFamily
{
    public override DeviceType Type => DeviceType.ControlCenter;

    public override Type Driver => typeof(ControlCenter);

    public override PartCatalog Parts { get; } = new ControlCenterParts();

    public override string Title => "Control Center";

    public override IReadOnlyList<LineSettings> Lines { get; } = [new(115200)];

    public override IReadOnlyList<ActionKind> Actions { get; } =
    [
        .. ValveChange.Kinds(SequencerLimits.Valves),
        new("Pressure", (value, _) => PressureChange.Parse(value)),
        new("Run", (value, _) => SequencerStart.Parse(value)),
    ];

    public override FluidDevice Create(DeviceLink link) => new ControlCenter(link);

    public override Forecast NewForecast(string name, WantedState? wanted) => new ControlCenterForecast(name);

    public override string Describe(TraceDirection direction, byte[] bytes) =>
        ElveflowRequest.Describe(direction, bytes);

    public override void Validate(ConnectionOptions options) =>
        options.SerialNumber = options.SerialNumber is { } serial ? ElveflowText.SerialNumber(serial) : null;

    public override NamedParts NamedParts { get; } = new("Valves", SequencerLimits.Valves);

    public override RigSection RigSection { get; } = new ProgramsSection();

    public override IReadOnlyList<RoutedModule> ModulesBehind(FluidDevice device, CancellationToken cancel) =>
        [
            .. ((ControlCenter)device)
                .GetModules(cancel)
                .Select(module => new RoutedModule(
                    module.SerialNumber,
                    module.ModuleType.ToString(),
                    module is { ModuleType: ModuleType.ValveHub, IsAddressable: true } ? DeviceType.ValveHub : null
                )),
        ];
}
