using Fluidics.Discovery;

namespace Fluidics;

internal abstract partial class DeviceFamily
{
    /// <summary>An address that every unit answers to besides its own, if there is one.</summary>
    public virtual int? GeneralCall => null;

    /// <summary>The modules that a connected device of this family routes to. It only reads.</summary>
    public virtual IReadOnlyList<RoutedModule> ModulesBehind(FluidDevice device, CancellationToken cancel) => [];
}
