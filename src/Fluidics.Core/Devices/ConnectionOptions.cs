using Fluidics.Lines;

namespace Fluidics;

/// <summary>Where a device is and how to talk to it. What is left null takes the manual's default.</summary>
public sealed class ConnectionOptions(DeviceType type)
{
    public DeviceType Type => type;

    /// <summary>
    /// A serial port, <c>tcp://host:port</c>, <c>rfc2217://host:port</c>, <c>modbus-tcp://host:port</c> or
    /// <c>sim://name</c>.
    /// </summary>
    public string? Port { get; set; }

    /// <summary>The device that routes to this one, in place of <see cref="Port"/>.</summary>
    public FluidDevice? Via { get; set; }

    public string? Name { get; set; }

    public int? Address { get; set; }

    /// <summary>Checked against the device, or used to address it where its protocol does so.</summary>
    public string? SerialNumber { get; set; }

    public int? BaudRate { get; set; }

    public LineParity? Parity { get; set; }

    public LineStopBits? StopBits { get; set; }

    public WireProtocol? Protocol { get; set; }

    /// <summary>How long one reply may take.</summary>
    public TimeSpan? Timeout { get; set; }

    /// <summary>How often a request that is safe to resend is sent again.</summary>
    public int? RetryCount { get; set; }

    /// <summary>Quiet before each request, where the line needs more than the protocol's own.</summary>
    public TimeSpan? Silence { get; set; }

    public EchoMode Echo { get; set; }

    /// <summary>Refuses everything that would change the device.</summary>
    public bool ReadOnly { get; set; }

    /// <summary>Brings the device to its safe state when it is disconnected, or when the process ends.</summary>
    public bool StopOnExit { get; set; }

    /// <summary>How long a stop is tried again while the device cannot be reached. By default 30 s.</summary>
    public TimeSpan? StopTimeout { get; set; }

    /// <summary>A file to append the trace to.</summary>
    public string? TracePath { get; set; }

    /// <summary>Stands in for <see cref="Port"/> where the caller has resolved it already.</summary>
    internal Endpoint? Endpoint { get; set; }

    /// <summary>How long a late reply is waited out; by default, the timeout again.</summary>
    internal TimeSpan? LateWindow { get; set; }

    internal ConnectionOptions Copy() => (ConnectionOptions)MemberwiseClone();
}
