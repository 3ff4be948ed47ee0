using System.Globalization;

namespace Fluidics.Discovery;

/// <summary>Reads the ports from sysfs and the links that udev keeps.</summary>
/// <param name="root">The folder that holds <c>sys</c> and <c>dev</c>.</param>
internal sealed class LinuxPortList(string root)
{
    private readonly string _terminals = Path.Combine(root, "sys/class/tty");

    public string[] Names() =>
        PortList.Sorted(
            Entries(_terminals).Where(IsSerialPort).Select(terminal => "/dev/" + Path.GetFileName(terminal))
        );

    public IReadOnlyList<FluidPort> All() => PortList.MarkTwins(Array.ConvertAll(Names(), Describe));

    // Consoles have no device, and the 8250 driver lists ports of type 0 where there is no hardware.
    private static bool IsSerialPort(string terminal) =>
        (
            Directory.Exists(Path.Combine(terminal, "device"))
            || Path.GetFileName(terminal).StartsWith("rfcomm", StringComparison.Ordinal)
        )
        && Read(terminal, "type") != "0";

    private FluidPort Describe(string name)
    {
        var device = Libc.RealPath(Path.Combine(_terminals, Path.GetFileName(name), "device"));
        var usb = Above(device, "idVendor");
        return new FluidPort(name)
        {
            Description = Read(usb, "product") ?? (usb is null ? "Serial port" : "USB serial port"),
            Manufacturer = Read(usb, "manufacturer"),
            VendorId = Read(usb, "idVendor")?.ToUpperInvariant(),
            ProductId = Read(usb, "idProduct")?.ToUpperInvariant(),
            UsbSerialNumber = Read(usb, "serial"),
            Interface = int.TryParse(
                Read(Above(device, "bInterfaceNumber"), "bInterfaceNumber"),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var number
            )
                ? number
                : 0,
            IdLink = LinkTo(name, "by-id"),
            SocketLink = LinkTo(name, "by-path"),
            LatencyTimer = Numbers.TryParseDigits(Read(device, "latency_timer") ?? "", out var timer)
                ? TimeSpan.FromMilliseconds(timer)
                : null,
        };
    }

    private string? LinkTo(string name, string kind) =>
        Entries(Path.Combine(root, "dev/serial", kind))
            .Where(link => Path.GetFileName(Libc.RealPath(link)) == Path.GetFileName(name))
            .Select(link => $"/dev/serial/{kind}/{Path.GetFileName(link)}")
            .OrderBy(link => link, StringComparer.Ordinal)
            .FirstOrDefault();

    /// <summary>The nearest folder, from this one up, that has the attribute.</summary>
    private static string? Above(string? folder, string attribute) =>
        folder is null || File.Exists(Path.Combine(folder, attribute))
            ? folder
            : Above(Path.GetDirectoryName(folder), attribute);

    private static string[] Entries(string folder) => Quietly(() => Directory.GetFileSystemEntries(folder)) ?? [];

    private static string? Read(string? folder, string attribute) =>
        folder is not null
        && Path.Combine(folder, attribute) is var path
        && File.Exists(path)
        && Quietly(() => File.ReadAllText(path).Trim()) is [_, ..] text
            ? text
            : null;

    // An adapter can be pulled out at any moment, and its folders go with it.
    private static T? Quietly<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
