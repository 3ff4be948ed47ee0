using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Fluidics.Discovery;

/// <summary>Reads the USB identity of ports from the I/O Registry, as <c>ioreg</c> prints it.</summary>
internal static class MacPortList
{
    public static string ReadRegistry()
    {
        try
        {
            using var ioreg = Process.Start(
                new ProcessStartInfo("/usr/sbin/ioreg", "-r -c IOUSBHostDevice -l -w 0")
                {
                    UseShellExecute = false,
                    RedirectStandardOutput = true,
                }
            );
            return ioreg.StandardOutput.ReadToEnd();
        }
        catch (Win32Exception)
        {
            // The ports are still listed, by name alone.
            return "";
        }
    }

    public static IReadOnlyList<FluidPort> Describe(string[] names, string registry)
    {
        var known = new Dictionary<string, FluidPort>();

        // The node being read, with those that it hangs from.
        var path = new List<(int Depth, Dictionary<string, string> Properties)>();
        foreach (var line in registry.Split('\n'))
        {
            if (Regex.Match(line, @"\A[ |]*\+-o ") is { Success: true, Length: var depth })
            {
                path.RemoveAll(node => node.Depth >= depth);
                path.Add((depth, []));
            }
            else if (
                path.Count > 0
                && Regex.Match(line, @"\A[ |]*""([^""]+)"" = ""?(.*?)""?\s*\z") is { Success: true } property
            )
            {
                var (key, value) = (property.Groups[1].Value, property.Groups[2].Value);
                path[^1].Properties[key] = value;
                if (key == "IOCalloutDevice")
                {
                    known[value] = Describe(value, [.. path.Select(node => node.Properties)]);
                }
            }
        }

        return PortList.MarkTwins(
            Array.ConvertAll(names, name => known.TryGetValue(name, out var port) ? port : new FluidPort(name))
        );
    }

    private static FluidPort Describe(string name, Dictionary<string, string>[] path)
    {
        // Only a device has this key. Without it, an adapter with no serial number would take that of its hub.
        var own = path.Skip(Array.FindLastIndex(path, node => node.ContainsKey("bDeviceClass"))).ToArray();
        string? Text(string key) =>
            own.FirstOrDefault(node => node.ContainsKey(key))?[key] is [_, ..] text ? text : null;
        int? Number(string key) => Numbers.TryParseDigits(Text(key) ?? "", out var value) ? value : null;
        string? Hex(string key) => Number(key) is { } value ? Numbers.Format(value, "X4") : null;
        return new FluidPort(name)
        {
            Description = Text("USB Product Name"),
            Manufacturer = Text("USB Vendor Name"),
            VendorId = Hex("idVendor"),
            ProductId = Hex("idProduct"),
            UsbSerialNumber = Text("USB Serial Number"),
            Interface = Number("bInterfaceNumber") ?? 0,
        };
    }
}
