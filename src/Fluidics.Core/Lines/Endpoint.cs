using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>What a port name stands for, and how to open it.</summary>
internal abstract class Endpoint(string name)
{
    private static readonly ConcurrentDictionary<string, Func<string, Endpoint>> Schemes = new(
        RegisterAttribute
            .CreateAll<PortScheme>()
            .ToDictionary(scheme => scheme.Name, scheme => (Func<string, Endpoint>)scheme.Parse),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>The port as the user wrote it.</summary>
    public string Name => name;

    /// <summary>The same for every name of one port, as things stand now.</summary>
    public abstract string Key { get; }

    public virtual Clock Clock => Clock.System;

    /// <summary>What the way there and back adds to the default reply timeout.</summary>
    public virtual TimeSpan Latency => TimeSpan.Zero;

    /// <summary>False where no wire carries the framing, so that a family's default parity is left out.</summary>
    public virtual bool HasParity => true;

    /// <summary>Whether an open line can die with no error, as a socket does when its server forgets it.</summary>
    public virtual bool CanDieSilently => false;

    /// <summary>Adds a kind of port. The empty scheme stands in for serial ports.</summary>
    public static void Register(string scheme, Func<string, Endpoint> parse) => Schemes[scheme] = parse;

    public static Endpoint Parse(string port)
    {
        port = port.Trim();
        if (port.Length == 0 || port.Any(char.IsControl))
        {
            throw Require.Invalid(
                $"Port {Require.Quote(port)} is not a port name. "
                    + "Give one such as COM3 or /dev/ttyUSB0; Get-FluidPort lists them."
            );
        }

        if (Regex.IsMatch(port, @"\A[\w.-]+:[0-9]+\z"))
        {
            throw Require.Invalid(
                $"Port {Require.Quote(port)} looks like a serial server. "
                    + $"Say which kind: tcp://{port} for a raw one, rfc2217://{port}, "
                    + $"or modbus-tcp://{port} for a Modbus gateway."
            );
        }

        var end = port.IndexOf("://", StringComparison.Ordinal);
        return Schemes.TryGetValue(port.Substring(0, Math.Max(0, end)), out var parse) ? parse(port)
            : end < 0 ? new SerialEndpoint(port)
            : throw Require.Invalid(
                $"Port {Require.Quote(port)} is of no known kind. Give a serial port, "
                    + "tcp://host:port, rfc2217://host:port, modbus-tcp://host:port, "
                    + "usb://vendor:product/serial or sim://name."
            );
    }

    /// <summary>Opens the port, or throws a <see cref="FluidException"/> that gives the true cause.</summary>
    public abstract ILine Open(LineSettings settings, CancellationToken cancel);
}
