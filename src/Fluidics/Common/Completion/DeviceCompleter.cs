using System.Collections;

namespace Fluidics.Commands;

internal class DeviceCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        DevicesFor(commandName)
            .Where(Fits)
            .Select(device => (device.Name, $"{device.Link.Family.Title} on {device.Port}"));

    protected virtual bool Fits(FluidDevice device) => true;
}

/// <summary>For a cmdlet that declares -Device itself.</summary>
internal sealed class DeviceCompleter<TDevice> : DeviceCompleter
{
    protected override bool Fits(FluidDevice device) => device is TDevice;
}

/// <summary>The devices that can route to others.</summary>
internal sealed class RouterCompleter : DeviceCompleter
{
    protected override bool Fits(FluidDevice device) => DeviceFamily.All.Any(family => family.Router == device.Type);
}
