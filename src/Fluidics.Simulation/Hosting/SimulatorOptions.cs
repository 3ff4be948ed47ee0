using Fluidics.Lines;

namespace Fluidics.Simulation;

public enum SimulatorTransport
{
    /// <summary>Inside this process, at <c>sim://name</c>.</summary>
    Memory,

    /// <summary>A raw serial server on loopback.</summary>
    Tcp,

    /// <summary>A pseudo-terminal, on Linux and macOS.</summary>
    Pty,

    /// <summary>A Modbus TCP gateway on loopback, for a family that speaks Modbus.</summary>
    ModbusTcp,
}

/// <summary>What to simulate, and how to reach it. What is left null takes the manual's default.</summary>
public sealed class SimulatorOptions(DeviceType type)
{
    public DeviceType Type => type;

    public string? Name { get; set; }

    /// <summary>One unit at each. An address given twice makes two units that talk over each other.</summary>
    public IReadOnlyList<int> Addresses { get; set; } = [];

    /// <summary>The units' serial numbers, in order.</summary>
    public IReadOnlyList<string> SerialNumbers { get; set; } = [];

    public WireProtocol? Protocol { get; set; }

    public int? BaudRate { get; set; }

    public LineParity? Parity { get; set; }

    public LineStopBits? StopBits { get; set; }

    public SimulatorTransport Transport { get; set; }

    /// <summary>How many times faster than real time the units live.</summary>
    public double Speed { get; set; } = 1;

    /// <summary>Time stands still until something waits, and every wait returns at once. In memory only.</summary>
    public bool VirtualTime { get; set; }

    /// <summary>
    /// On TCP or a pseudo-terminal, replies take as long as the wire would. In memory they always do.
    /// </summary>
    public bool Paced { get; set; }

    /// <summary>The loopback port to listen on; 0 takes a free one.</summary>
    public int TcpPort { get; set; }

    /// <summary>A link to make to the pseudo-terminal, which keeps its name through an unplug.</summary>
    public string? LinkPath { get; set; }

    internal void Validate()
    {
        Require.Defined(Transport, "Transport");
        Require.Range(TcpPort, 0, 65535, "TcpPort");
        Require.Range(Math.Max(Addresses.Count, SerialNumbers.Count), 0, 256, "The number of units");
        var problem =
            Speed is not (>= 0.01 and <= 100_000)
                ? $"Speed {Numbers.Format(Speed)} is out of range. Give 0.01 to 100000."
            : VirtualTime && Transport != SimulatorTransport.Memory
                ? "VirtualTime needs the Memory transport, since an outside client lives in real time. "
                    + "Use Speed instead."
            : TcpPort != 0 && Transport is not (SimulatorTransport.Tcp or SimulatorTransport.ModbusTcp)
                ? "TcpPort needs the Tcp transport, or ModbusTcp. Give that, or leave it out."
            : Transport == SimulatorTransport.ModbusTcp && !DeviceFamily.Of(Type).SpeaksModbus
                ? $"The {DeviceFamily.Of(Type).Title} does not speak Modbus. Give the Tcp transport instead."
            : LinkPath is not null && Transport != SimulatorTransport.Pty
                ? "LinkPath needs the Pty transport. Give that, or leave it out."
            : Name is not null && (Name.Trim() != Name || Name.Length == 0 || Name.Any(char.IsControl))
                ? $"Name {Require.Quote(Name)} cannot name a simulator. Give a word, such as bench."
            : null;
        if (problem is not null)
        {
            throw Require.Invalid(problem);
        }
    }
}
