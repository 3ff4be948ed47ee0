using System.Collections;
using Fluidics.Discovery;
using Fluidics.Simulation;

namespace Fluidics.Commands;

internal sealed class PortCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        [
            .. PortList.Names().Select(port => (port, "Serial port")),
            .. Simulators.All.Select(simulator => (simulator.Port, $"Simulated {simulator.Type}")),
            .. DeviceRegistry.Visible.Select(device => (device.Port, $"In use by {device.Name}")),
        ];
}
