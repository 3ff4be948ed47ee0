namespace Fluidics.Discovery;

/// <summary>A serial port of this machine. What the system does not show is null.</summary>
public sealed class FluidPort
{
    internal FluidPort(string port) => Port = port;

    public string Port { get; }

    public string? Description { get; internal init; }

    public string? Manufacturer { get; internal init; }

    /// <summary>The USB vendor, as four hex digits.</summary>
    public string? VendorId { get; internal init; }

    /// <summary>The USB product, as four hex digits.</summary>
    public string? ProductId { get; internal init; }

    /// <summary>The adapter's serial number, not that of a device behind it.</summary>
    public string? UsbSerialNumber { get; internal init; }

    /// <summary>
    /// A port name that survives replugging. It follows an adapter that has a serial number, and otherwise the USB
    /// socket.
    /// </summary>
    public string StableName => IsUnique ? IdLink ?? UsbEndpoint.NameOf(this)! : SocketLink ?? Port;

    /// <summary>How long an FTDI adapter holds received bytes back.</summary>
    public TimeSpan? LatencyTimer { get; internal init; }

    /// <summary>Which port of its adapter this is, counted from 0.</summary>
    internal int Interface { get; init; }

    /// <summary>Whether it has a USB identity that no other port shares.</summary>
    internal bool IsUnique { get; set; }

    /// <summary>The system's own name for the adapter, if it keeps one.</summary>
    internal string? IdLink { get; init; }

    /// <summary>The system's own name for the USB socket, if it keeps one.</summary>
    internal string? SocketLink { get; init; }

    /// <summary>The ports that are present. None is opened.</summary>
    public static IReadOnlyList<FluidPort> List() => PortList.All();

    public override string ToString() => Port;
}
