using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Simulation;

internal enum SimulatorOrigin
{
    /// <summary>Started by the user, who decides what units it has.</summary>
    Started,

    /// <summary>Made by connecting to <c>sim://name</c>. It gains the units that are connected to.</summary>
    Implied,

    /// <summary>Made by -Simulate. As above, and it ends with its last connection.</summary>
    Transient,
}

/// <summary>The simulators of this process, by name.</summary>
internal static class Simulators
{
    private static readonly List<FluidSimulator> Running = [];

    public static FluidSimulator[] All
    {
        get
        {
            lock (Running)
            {
                return [.. Running];
            }
        }
    }

    /// <summary>Gives each new simulator its clock.</summary>
    public static Func<SimulatorOptions, VirtualClock> ClockFor { get; set; } =
        options => options.VirtualTime ? VirtualClock.Skipping() : new VirtualClock(options.Speed);

    /// <summary>Makes <c>sim://</c> a kind of port.</summary>
    public static void RegisterScheme() =>
        Endpoint.Register(MemoryEndpoint.Scheme, port =>
            Find(NameIn(port)!) is { Transport: SimulatorTransport.Memory } simulator
                ? simulator.Endpoint
                : throw new FluidException(
                    FluidError.PortNotFound,
                    $"No simulator is at {port}. "
                        + "Start one with Start-FluidSimulator; Get-FluidSimulator lists them with their ports."
                )
        );

    public static FluidSimulator Start(SimulatorOptions options)
    {
        RegisterScheme();
        lock (Running)
        {
            var name = options.Name
                ?? Enumerable
                    .Range(1, int.MaxValue - 1)
                    .Select(number => $"{options.Type}{number}".ToLowerInvariant())
                    .First(free => Find(free) is null);
            Running.Add(
                Find(name) is null
                    ? new FluidSimulator(options, name)
                    : throw Require.Invalid(
                        $"A simulator named {Require.Quote(name)} is running. "
                            + "Give another Name, or stop it with Stop-FluidSimulator."
                    )
            );
            return Running[Running.Count - 1];
        }
    }

    /// <summary>The in-memory simulator that a device is connected to, if it is.</summary>
    public static FluidSimulator? Of(FluidDevice device) =>
        (device.Link.Bus.Port.Endpoint as MemoryEndpoint)?.Simulator;

    /// <summary>
    /// Sees to it that a simulated unit answers these options, and points them at it. Without
    /// <paramref name="simulate"/> that is done only for a <c>sim://</c> port. With it, any port name stands for a
    /// simulator, so that a script can be rehearsed.
    /// </summary>
    /// <returns>The simulator, or null for a real port.</returns>
    public static FluidSimulator? Provide(
        ConnectionOptions options,
        bool simulate,
        double speed = 1,
        bool virtualTime = false,
        object? owner = null
    )
    {
        if (options.Via is { } router)
        {
            return ProvideModule(router, DeviceFamily.Of(options.Type).Complete(options), simulate);
        }

        var name = options.Port is { } port ? NameIn(port) ?? (simulate ? port.Trim() : null) : null;
        if (name is null && !simulate)
        {
            return null;
        }

        var unit = DeviceFamily.Of(options.Type).Complete(options);
        lock (Running)
        {
            var simulator = name is null ? null : Find(name);
            if (simulator is null)
            {
                simulator = Start(OptionsFor(unit, name, speed, virtualTime));
                (simulator.Origin, simulator.Owner) = (
                    simulate ? SimulatorOrigin.Transient : SimulatorOrigin.Implied,
                    owner
                );
            }
            else if (
                simulator.Origin != SimulatorOrigin.Started
                && simulator.Type == unit.Type
                && unit.Address is not null
                && !simulator.Devices.Any(device => Answers(device, unit))
            )
            {
                simulator.AddDevice(unit.Address, unit.SerialNumber);
            }

            options.Port = simulator.Port;
            return simulator;
        }
    }

    /// <summary>Stops a simulator that -Simulate made, once nothing is connected to it.</summary>
    public static void Release(FluidSimulator? simulator)
    {
        if (simulator is { Origin: SimulatorOrigin.Transient } && BusPool.Find(simulator.Endpoint.Key) is null)
        {
            simulator.Dispose();
        }
    }

    public static void Remove(FluidSimulator simulator)
    {
        lock (Running)
        {
            Running.Remove(simulator);
        }
    }

    private static FluidSimulator? Find(string name) =>
        Array.Find(All, simulator => simulator.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static string? NameIn(string port) =>
        port.Trim().StartsWith(MemoryEndpoint.Prefix, StringComparison.OrdinalIgnoreCase)
            ? port.Trim().Substring(MemoryEndpoint.Prefix.Length)
            : null;

    private static bool Answers(SimulatedDevice device, ConnectionOptions unit) =>
        (unit.SerialNumber is not null && device.SerialNumber == unit.SerialNumber)
        || (device.Address == unit.Address && (unit.SerialNumber is null || unit.Address != 0));

    private static FluidSimulator? ProvideModule(FluidDevice router, ConnectionOptions module, bool simulate)
    {
        var simulator = Of(router)
            ?? (
                simulate
                    ? throw Require.Invalid(
                        $"{router.Name} is not simulated, so a module behind it cannot be. Connect both with -Simulate."
                    )
                    : null
            );
        if (simulator is { Origin: not SimulatorOrigin.Started } && simulate)
        {
            simulator.Wire.Locked(() => simulator.Devices[0].ProvideModule(module.Type, module.SerialNumber!));
        }

        return simulator;
    }

    private static SimulatorOptions OptionsFor(ConnectionOptions unit, string? name, double speed, bool virtualTime) =>
        new(unit.Type)
        {
            Name = name,
            Addresses = unit.Address is { } address ? [address] : [],
            SerialNumbers = unit.SerialNumber is { } serial ? [serial] : [],
            Protocol = unit.Protocol,
            BaudRate = unit.BaudRate,
            Parity = unit.Parity,
            StopBits = unit.StopBits,
            Speed = speed,
            VirtualTime = virtualTime,
        };
}
