namespace Fluidics.Commands;

public abstract partial class FluidCmdlet
{
    /// <summary>
    /// The devices that -Device stands for, in order and each once. A name that fits none is an error, and the rest go
    /// on.
    /// </summary>
    /// <param name="given">The value of the parameter named Device.</param>
    private protected List<T> FindDevices<T>(PSObject?[]? given)
        where T : FluidDevice
    {
        if (given is null && !IsBound("Device"))
        {
            return [DeviceLookup.Only<T>()];
        }

        var devices = new List<T>();
        foreach (var reference in DeviceLookup.References(given))
        {
            try
            {
                devices.AddRange(DeviceLookup.Find<T>(reference));
            }
            catch (FluidException error)
            {
                WriteError(error);
            }
        }

        return devices.Count > 1 ? [.. devices.Distinct()] : devices;
    }
}
