using Fluidics;
using Fluidics.Lines;

[assembly: Register(typeof(ModbusTcpScheme))]

namespace Fluidics.Lines;

internal sealed class ModbusTcpScheme : PortScheme
{
    public override string Name => ModbusTcpEndpoint.Scheme;

    public override Endpoint Parse(string port) => new ModbusTcpEndpoint(port);
}

/// <summary>
/// A gateway that takes Modbus TCP, and is the master of its own serial line. Only Modbus devices can be behind it.
/// </summary>
internal sealed class ModbusTcpEndpoint(string name) : TcpEndpoint(name, Scheme)
{
    public const string Scheme = "modbus-tcp";

    /// <summary>A gateway commonly waits a second for a unit before it says that no reply came.</summary>
    public override TimeSpan Latency => TimeSpan.FromSeconds(1);

    /// <summary>Whether a port name is that of a gateway, even where a simulator is to stand in for it.</summary>
    public static bool IsNamedBy(string? port) =>
        port?.TrimStart().StartsWith($"{Scheme}://", StringComparison.OrdinalIgnoreCase) == true;
}
