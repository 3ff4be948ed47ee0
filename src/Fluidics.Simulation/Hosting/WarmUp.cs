using System.Collections.Concurrent;
using System.Text;

namespace Fluidics.Simulation;

/// <summary>
/// A simulator's code is compiled when it first runs, which can take longer than an outside program waits for a reply.
/// So before a port is served, a twin that nobody can see answers a few requests.
/// </summary>
internal static class WarmUp
{
    private static readonly ConcurrentDictionary<(DeviceType, WireProtocol?), bool> Done = new();

    public static void Run(DeviceType type, WireProtocol? protocol)
    {
        if (!Done.TryAdd((type, protocol), true))
        {
            return;
        }

        var options = new SimulatorOptions(type) { Protocol = protocol, VirtualTime = true };
        using var twin = new FluidSimulator(options, Guid.NewGuid().ToString());
        using var device = FluidDevice.Connect(
            new ConnectionOptions(type)
            {
                Endpoint = twin.Endpoint,
                Address = twin.Address,
                Protocol = protocol,
                ReadOnly = true,
            }
        );
        device.GetSummary();
        foreach (var request in SimulatorModel.Of(type).OpeningRequests)
        {
            twin.Wire.Write(Encoding.ASCII.GetBytes(request), null, null);
            twin.Advance(TimeSpan.FromSeconds(1));
        }
    }
}
