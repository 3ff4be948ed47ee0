using Fluidics.Rigs;

namespace Fluidics;

internal abstract partial class DeviceFamily
{
    /// <summary>What a rig file may give names to. Null for a device with nothing numbered.</summary>
    public virtual NamedParts? NamedParts => null;

    /// <summary>What a rig file may want of the device. Null for one that keeps no settings.</summary>
    public virtual RigSection? RigSection => null;
}
