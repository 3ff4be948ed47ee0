using Fluidics.Lines;

namespace Fluidics.Simulation;

/// <summary>Simulated units of one family on one port, with the faults of a real line on demand.</summary>
public sealed class FluidSimulator : IDisposable
{
    private readonly List<SimulatedDevice> _devices = [];
    private readonly WireServer? _server;

    internal FluidSimulator(SimulatorOptions options, string name)
    {
        options.Validate();
        (Name, Type, Transport, Speed, Protocol) = (
            name,
            options.Type,
            options.Transport,
            options.Speed,
            options.Protocol
        );
        (BaudRate, Parity, StopBits) = (options.BaudRate, options.Parity, options.StopBits);
        Wire = new SimulatedWire(Simulators.ClockFor(options), Transport == SimulatorTransport.Memory ? 1 : Speed);
        Endpoint = new MemoryEndpoint(this, MemoryEndpoint.Prefix + name);
        for (var i = 0; i < Math.Max(1, Math.Max(options.Addresses.Count, options.SerialNumbers.Count)); i++)
        {
            AddDevice(
                i < options.Addresses.Count ? options.Addresses[i] : null,
                options.SerialNumbers.ElementAtOrDefault(i)
            );
        }

        if (Transport != SimulatorTransport.Memory)
        {
            WarmUp.Run(Type, Protocol);
        }

        var pace = options.Paced ? Describe(null, null).Line : null;
        int TcpPort(string? before) => before is null ? options.TcpPort : new Uri(before).Port;
        _server = Transport switch
        {
            SimulatorTransport.Tcp => new WireServer(Wire, pace, before => new LoopbackServer(TcpPort(before))),
            SimulatorTransport.ModbusTcp => new WireServer(Wire, pace, before => new LoopbackGateway(TcpPort(before))),
            SimulatorTransport.Pty => new WireServer(Wire, pace, _ => new PseudoTerminal(options.LinkPath)),
            _ => null,
        };
    }

    public string Name { get; }

    public DeviceType Type { get; }

    /// <summary>What to connect to.</summary>
    public string Port => _server?.Name ?? Endpoint.Name;

    /// <summary>The address of the first unit.</summary>
    public int? Address => Devices is [var first, ..] ? first.Address : null;

    public SimulatorTransport Transport { get; }

    public double Speed { get; }

    public WireProtocol? Protocol { get; }

    /// <summary>Null, like the parity and the stop bits, where the units started with the manual's.</summary>
    public int? BaudRate { get; }

    public LineParity? Parity { get; }

    public LineStopBits? StopBits { get; }

    public ValueList<SimulatedDevice> Devices => Wire.Locked(() => new ValueList<SimulatedDevice>(_devices));

    public bool IsRunning { get; private set; } = true;

    public bool IsPlugged => IsRunning && Wire.IsPlugged;

    /// <summary>How many requests have reached the wire.</summary>
    public long RequestCount => Wire.RequestCount;

    /// <summary>How many of them a fault has struck.</summary>
    public long FaultCount => Wire.FaultCount;

    /// <summary>Tells it from a simulator started later under the same name.</summary>
    internal string Id { get; } = Guid.NewGuid().ToString();

    internal SimulatedWire Wire { get; }

    internal MemoryEndpoint Endpoint { get; }

    internal SimulatorOrigin Origin { get; set; }

    /// <summary>Whose it is, for a host that stops only its own.</summary>
    internal object? Owner { get; set; }

    /// <summary>Whether a script that runs under -WhatIf has started it.</summary>
    internal bool IsWhatIf { get; set; }

    public static FluidSimulator Start(SimulatorOptions options) => Simulators.Start(options);

    /// <summary>Plugs in one more unit, fresh from the factory but for what is given.</summary>
    public SimulatedDevice AddDevice(int? address = null, string? serialNumber = null) =>
        Wire.Locked(() =>
        {
            var (unit, line) = Describe(address, serialNumber);
            if (_devices.Count > 0 && DeviceFamily.Of(Type).Addresses is null)
            {
                throw Require.Invalid(
                    $"The {DeviceFamily.Of(Type).Title} is alone on its port. Start another simulator for a second one."
                );
            }

            _devices.Add(SimulatorModel.Of(Type).AddUnit(Wire, unit, line));
            return _devices[_devices.Count - 1];
        });

    public void Inject(FaultRule rule) => Wire.Inject(rule);

    public void ClearFaults() => Wire.ClearFaults();

    /// <summary>Takes the port away. The units keep their power, and go on with what they were doing.</summary>
    public void Unplug()
    {
        Wire.Unplug();
        _server?.Synchronize();
    }

    public void PlugIn()
    {
        Wire.PlugIn();
        _server?.Synchronize();
    }

    /// <summary>Cuts the units' power and restores it. The port stays.</summary>
    public void PowerCycle() => Wire.PowerCycle();

    /// <summary>Moves the units' time on at once.</summary>
    public void Advance(TimeSpan duration) =>
        Wire.Clock.Skip(Require.Range(duration, TimeSpan.Zero, Durations.Longest, "Advance"));

    public void Dispose()
    {
        IsRunning = false;
        Simulators.Remove(this);
        Wire.Unplug();
        _server?.Dispose();
    }

    public override string ToString() => Name;

    private (ConnectionOptions Unit, LineSettings Line) Describe(int? address, string? serialNumber)
    {
        var family = DeviceFamily.Of(Type);
        var unit = family.Complete(
            new ConnectionOptions(Type)
            {
                Address = address,
                SerialNumber = serialNumber,
                Protocol = Protocol,
                BaudRate = BaudRate,
                Parity = Parity,
                StopBits = StopBits,
            }
        );
        return (unit, family.LineFor(unit));
    }
}
