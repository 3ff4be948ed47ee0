using System.IO.Ports;
using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>The serial ports of this machine, as its system describes them. Nothing here opens one.</summary>
internal static class PortList
{
    /// <summary>The names alone, cheaply enough for tab completion.</summary>
    public static string[] Names() =>
        Libc.IsWindows ? WindowsPorts.Clean(SerialPort.GetPortNames())
        : Libc.IsLinux ? new LinuxPortList("/").Names()
        : Sorted(Directory.GetFiles("/dev", "cu.*"));

    public static IReadOnlyList<FluidPort> All() =>
        Libc.IsWindows ? WindowsPortList.Describe(Names(), WindowsDevices.Present())
        : Libc.IsLinux ? new LinuxPortList("/").All()
        : MacPortList.Describe(Names(), MacPortList.ReadRegistry());

    /// <summary>Some makers give all their adapters one serial number, which then names none of them.</summary>
    public static FluidPort[] MarkTwins(FluidPort[] ports)
    {
        foreach (var port in ports)
        {
            port.IsUnique =
                UsbEndpoint.NameOf(port) is { } name && ports.Count(other => UsbEndpoint.NameOf(other) == name) == 1;
        }

        return ports;
    }

    /// <summary>
    /// The port behind an endpoint, under whichever name it was given. Null for any other kind of line.
    /// </summary>
    public static FluidPort? Find(Endpoint endpoint) =>
        endpoint is SerialEndpoint or UsbEndpoint && endpoint.Key is var key
            ? All().FirstOrDefault(port => new SerialEndpoint(port.Port).Key == key)
            : null;

    /// <summary>In the order that people count: ttyUSB2 before ttyUSB10.</summary>
    public static string[] Sorted(IEnumerable<string> names) =>
        [
            .. names
                .OrderBy(name => name.TrimEnd("0123456789".ToCharArray()), StringComparer.Ordinal)
                .ThenBy(name => name.Length)
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
}
