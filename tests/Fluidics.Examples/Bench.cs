using System.Collections.Concurrent;
using Fluidics.Discovery;
using Fluidics.Lines;
using Fluidics.Simulation;
using Fluidics.Timing;

namespace Fluidics.Examples;

/// <summary>
/// The lab that the examples of the docs run in. Once it is installed, every port name in the process leads to a
/// simulator on virtual time or to nothing, so no example can reach a real port or another host.
/// </summary>
public static class Bench
{
    private static readonly ConcurrentDictionary<string, FluidSimulator> Sockets = new(
        StringComparer.OrdinalIgnoreCase
    );
    private static readonly ConcurrentDictionary<FluidSimulator, bool> Started = new();

    /// <param name="runFolder">Where runs are listed, so that no example can stop a real one.</param>
    public static void Install(string runFolder)
    {
        Runs.RunFolder.Substitute = runFolder;
        Simulators.ClockFor = options =>
            options.Transport == SimulatorTransport.Memory ? VirtualClock.Skipping() : new VirtualClock(options.Speed);
        foreach (var scheme in RegisterAttribute.CreateAll<PortScheme>())
        {
            Endpoint.Register(scheme.Name, port => IsServed(port) ? scheme.Parse(port) : Resolve(port));
        }

        Endpoint.Register("", port => IsServed(port) ? new SerialEndpoint(port) : Resolve(port));
    }

    /// <summary>Sees to it that such a unit answers on the port, in place of any of another kind.</summary>
    public static FluidSimulator Plug(ConnectionOptions options, string? address)
    {
        var family = DeviceFamily.Of(options.Type);
        options.Address = string.IsNullOrEmpty(address) ? null : family.ParseAddress(address!);
        var unit = family.Complete(options);
        if (
            Sockets.TryGetValue(unit.Port!, out var present)
            && present.Type == unit.Type
            && present.Protocol == unit.Protocol
            && present.BaudRate == unit.BaudRate
            && present.Parity == unit.Parity
        )
        {
            if (
                present.Devices.Any(device =>
                    device.Address == unit.Address
                    && (unit.SerialNumber is null || unit.SerialNumber == device.SerialNumber)
                )
            )
            {
                return present;
            }

            if (unit.Address is not null && present.Devices.All(device => device.Address != unit.Address))
            {
                present.AddDevice(unit.Address, unit.SerialNumber);
                return present;
            }
        }

        var simulator = Simulators.Start(
            new SimulatorOptions(unit.Type)
            {
                Addresses = unit.Address is { } number ? [number] : [],
                SerialNumbers = unit.SerialNumber is { } serial ? [serial] : [],
                Protocol = unit.Protocol,
                BaudRate = unit.BaudRate,
                Parity = unit.Parity,
                StopBits = unit.StopBits,
            }
        );

        // It stands for hardware, which Get-FluidSimulator does not list.
        Simulators.Remove(simulator);
        Started[simulator] = true;
        return Sockets[unit.Port!] = simulator;
    }

    /// <summary>Puts a module behind every unit that routes to its kind.</summary>
    public static void PlugModule(DeviceType type, string serialNumber)
    {
        foreach (var router in Started.Keys.Where(simulator => simulator.Type == DeviceFamily.Of(type).Router))
        {
            router.Devices[0].Touch(() => router.Devices[0].ProvideModule(type, serialNumber));
        }
    }

    public static void Attach(string port, FluidSimulator simulator) => Sockets[port] = simulator;

    public static FluidSimulator? At(string port) => Sockets.TryGetValue(port, out var simulator) ? simulator : null;

    /// <summary>The bench's COM ports, as USB adapters.</summary>
    public static FluidPort[] Ports() =>
        [
            .. PortList
                .Sorted(Sockets.Keys.Where(port => port.StartsWith("COM", StringComparison.Ordinal)))
                .Select(Adapter),
        ];

    /// <summary>Moves the time of every simulator on.</summary>
    public static void Sleep(TimeSpan duration)
    {
        foreach (var simulator in Started.Keys.Concat(Simulators.All))
        {
            simulator.Advance(duration);
        }
    }

    public static void Clear()
    {
        foreach (var simulator in Started.Keys.Concat(Simulators.All))
        {
            simulator.Dispose();
        }

        Started.Clear();
        Sockets.Clear();
    }

    /// <summary>
    /// Ends the process unless the result is disposed in time, since an endless example cannot be stopped from within.
    /// </summary>
    public static IDisposable Watch(string example, TimeSpan patience) => Clock.System.Schedule(patience, () =>
        {
            Console.Error.WriteLine($"{example} has not ended after {patience}. Give its loop or its wait an end.");
            System.Diagnostics.Process.GetCurrentProcess().Kill();
        });

    private static FluidPort Adapter(string port) =>
        new(port)
        {
            Description = "FT232R USB UART",
            Manufacturer = "FTDI",
            VendorId = "0403",
            ProductId = "6001",
            UsbSerialNumber = $"A502{port}",
            IsUnique = true,
        };

    private static bool IsServed(string port) => Simulators.All.Any(simulator => simulator.Port == port);

    private static Endpoint Resolve(string port) =>
        (At(port) ?? At(Ports().FirstOrDefault(adapter => adapter.StableName == port)?.Port ?? "")) is { } simulator
            ? new MemoryEndpoint(simulator, port)
            : new EmptySocket(port);

    private sealed class EmptySocket(string name) : Endpoint(name)
    {
        public override string Key => Name;

        public override ILine Open(LineSettings settings, CancellationToken cancel) =>
            throw new FluidException(
                FluidError.PortNotFound,
                $"The bench for examples has nothing on {Name}. "
                    + "Use COM3 to COM7, or connect with a literal Type and Port."
            );
    }
}
