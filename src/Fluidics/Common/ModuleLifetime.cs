using System.Management.Automation.Runspaces;

namespace Fluidics.Commands;

/// <summary>Frees this runspace's ports when the module is removed from it.</summary>
public sealed class ModuleLifetime : IModuleAssemblyCleanup
{
    public void OnRemove(PSModuleInfo psModuleInfo) => DeviceRegistry.Free(Runspace.DefaultRunspace);
}
