using Fluidics.Discovery;

namespace Fluidics.Elveflow;

internal sealed partial class ControlCenterFamily
{
    public override IReadOnlyList<RoutedModule> ModulesBehind(FluidDevice device, CancellationToken cancel) =>
    [
        .. ((ControlCenter)device).GetModules(cancel).Select(module =>
            new RoutedModule(module.SerialNumber, module.ModuleType.ToString(), module.ModuleType == ModuleType.ValveHub ? DeviceType.ValveHub : null)),
    ];
}
