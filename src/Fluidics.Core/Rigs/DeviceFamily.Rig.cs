using Fluidics.Rigs;

namespace Fluidics;

internal abstract partial class DeviceFamily
{
    /// <summary>What a rig file may give names to. Null for a device with nothing numbered.</summary>
    public virtual NamedParts? NamedParts => null;

    /// <summary>What a rig file may want of the device. Null for one that keeps no settings.</summary>
    public virtual RigSection? RigSection => null;

    /// <summary>The <see cref="FluidDevice.BaudRate"/> of a device connected with these completed options.</summary>
    public virtual int BaudRateFor(ConnectionOptions options) => LineFor(options).BaudRate;
}
