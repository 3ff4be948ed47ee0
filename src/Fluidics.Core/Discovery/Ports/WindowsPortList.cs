using System.Globalization;
using System.Text.RegularExpressions;
using Fluidics.Lines;

namespace Fluidics.Discovery;

/// <summary>What Plug and Play holds about one port.</summary>
/// <param name="InstanceId">Such as <c>USB\VID_10C4&amp;PID_EA60\0001</c>.</param>
internal sealed record WindowsDevice(
    string PortName,
    string InstanceId,
    string? ParentId = null,
    string? FriendlyName = null,
    string? Manufacturer = null,
    int? LatencyTimer = null
);

/// <summary>Reads the USB identity of ports from their Plug and Play ids.</summary>
internal static class WindowsPortList
{
    public static IReadOnlyList<FluidPort> Describe(string[] names, IReadOnlyList<WindowsDevice> devices) =>
        PortList.MarkTwins(
            Array.ConvertAll(names, name =>
                devices.FirstOrDefault(device => WindowsPorts.Normalize(device.PortName) == name) is { } device
                    ? Describe(name, device)
                    : new FluidPort(name)
            )
        );

    private static FluidPort Describe(string name, WindowsDevice device)
    {
        var id = Parse(device.InstanceId);

        // A port of a composite device has an id made up by Windows: the serial number is its parent's.
        var serial =
            id is { Interface: not null, Serial: null }
            && Parse(device.ParentId ?? "") is { } parent
            && (parent.Vendor, parent.Product) == (id.Vendor, id.Product)
                ? parent.Serial
                : id?.Serial;
        return new FluidPort(name)
        {
            Description = Plain(device.FriendlyName)?.Replace($" ({name})", ""),
            Manufacturer = Plain(device.Manufacturer),
            VendorId = id?.Vendor,
            ProductId = id?.Product,
            UsbSerialNumber = serial,
            Interface = id?.Interface ?? 0,
            LatencyTimer = device.LatencyTimer is { } timer ? TimeSpan.FromMilliseconds(timer) : null,
        };
    }

    private static UsbId? Parse(string instanceId)
    {
        var match = Regex.Match(
            instanceId.ToUpperInvariant(),
            @"\A(\w+)\\VID_([0-9A-F]{4})[&+]PID_([0-9A-F]{4})(?:&MI_([0-9A-F]{2}))?[\\+]([^\\]+)"
        );
        if (!match.Success)
        {
            return null;
        }

        // Where a device has no serial number, Windows makes up an id with ampersands in it.
        var serial = match.Groups[5].Value is var text && !text.Contains('&') ? text : null;
        int? number = match.Groups[4].Success
            ? int.Parse(match.Groups[4].Value, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture)
            : null;

        // FTDI's driver adds the letter of the channel.
        if (match.Groups[1].Value == "FTDIBUS" && serial is [_, .., >= 'A' and <= 'D' and var channel])
        {
            (serial, number) = (serial.Substring(0, serial.Length - 1), channel - 'A');
        }

        return new UsbId(match.Groups[2].Value, match.Groups[3].Value, serial, number);
    }

    /// <summary>The registry holds <c>@oem7.inf,%ftdi%;FTDI</c> for a text that comes from a driver's files.</summary>
    private static string? Plain(string? text) =>
        text is ['@', ..] ? text.Split(';').ElementAtOrDefault(1)?.Replace(" (%1)", "") : text;

    private sealed record UsbId(string Vendor, string Product, string? Serial, int? Interface);
}
