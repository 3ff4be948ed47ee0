using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>A unit that answered, with what it takes to connect to it.</summary>
public sealed class FoundDevice
{
    internal FoundDevice(DeviceType type, string port) => (Type, Port) = (type, port);

    public DeviceType Type { get; }

    public string Port { get; }

    public int? Address { get; internal init; }

    public string? SerialNumber { get; internal init; }

    public string? Firmware { get; internal init; }

    /// <summary>
    /// Null, as are the parity and the stop bits, where a raw serial server or a router sets the line.
    /// </summary>
    public int? BaudRate { get; internal init; }

    public LineParity? Parity { get; internal init; }

    public LineStopBits? StopBits { get; internal init; }

    public WireProtocol? Protocol { get; internal init; }

    /// <summary>Set for a device with modules behind it, which give it as their <see cref="Via"/>.</summary>
    public string? Name { get; internal init; }

    public string? Via { get; internal init; }

    /// <summary>The kind and the serial number of each module behind it.</summary>
    public ValueList<string> Modules { get; internal init; } = new([]);

    public override string ToString() => $"{Type} on {Port}{(Address is { } address ? $" at {address}" : "")}";
}
