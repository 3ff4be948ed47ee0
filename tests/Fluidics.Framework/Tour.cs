using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Framework;

/// <summary>
/// Drives a simulator of each family in each protocol, and prints every frame and the state at the end.
/// </summary>
internal static class Tour
{
    private static readonly Dictionary<DeviceType, (string Action, string Value)[]> Steps = new()
    {
        [DeviceType.ValveHub] = [("On", "1 4 16"), ("Off", "4")],
        [DeviceType.ControlCenter] = [("Only", "2 3")],
        [DeviceType.Mvp] = [("Initialize", ""), ("Position", "3")],
        [DeviceType.Ampv] = [("Mode", "Circulation")],
        [DeviceType.Xavitech] = [("StrokeDelay", "1000"), ("Start", "")],
    };

    public static void Run(SimulatorTransport transport)
    {
        foreach (var family in DeviceFamily.All)
        {
            foreach (var protocol in family.Protocols.Cast<WireProtocol?>().DefaultIfEmpty())
            {
                Visit(family, protocol, transport);
            }
        }
    }

    private static void Visit(DeviceFamily family, WireProtocol? protocol, SimulatorTransport transport)
    {
        var isVirtual = transport == SimulatorTransport.Memory;
        using var simulator = FluidSimulator.Start(
            new SimulatorOptions(family.Type)
            {
                Protocol = protocol,
                Transport = transport,
                VirtualTime = isVirtual,
                Speed = isVirtual ? 1 : 50,
            }
        );
        using var device = FluidDevice.Connect(
            new ConnectionOptions(family.Type)
            {
                Port = simulator.Port,
                Protocol = protocol,
                Timeout = TimeSpan.FromSeconds(10),
            }
        );
        foreach (var (action, value) in Steps[family.Type])
        {
            family.ParseAction(action, value, Labels.None).Run(device, CancellationToken.None);
        }

        Console.WriteLine($"state {family.Type} {protocol}: {device.GetSummary().Summary}");
        device.Stop();
        foreach (
            var entry in device
                .GetTrace()
                .Where(entry => entry.Direction is TraceDirection.Sent or TraceDirection.Received)
        )
        {
            Console.WriteLine($"frame {family.Type} {entry.Direction} {entry.Bytes} {entry.Text}");
        }
    }
}
