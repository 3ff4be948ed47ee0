using Fluidics.Discovery;

namespace Fluidics.Tests.Discovery;

public sealed class LinuxPortListTests : IDisposable
{
    private const string Hub = "sys/devices/pci0000:00/0000:00:14.0/usb1";
    private readonly string _root = Directory.CreateTempSubdirectory("fluidics-sysfs").FullName;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [UnixFact]
    public void It_lists_real_ports_with_the_identity_of_their_adapters()
    {
        Write(Hub, ("idVendor", "1d6b"), ("serial", "0000:00:14.0"), ("manufacturer", "Linux"));
        Terminal("tty1", null);
        Terminal("ttyS0", "sys/devices/pnp0/00:01", type: "4");
        Terminal("ttyS1", "sys/devices/platform/serial8250", type: "0");
        Adapter("ttyUSB10", 1, "0403", "6001", "A50285BI", ("product", "FT232R USB UART"), ("manufacturer", "FTDI"));
        Write($"{Hub}/1-1/1-1:1.0/ttyUSB10", ("latency_timer", "16"));
        Adapter("ttyUSB2", 2, "1a86", "7523", null);
        Adapter("ttyACM0", 3, "0483", "5740", "205A", ("product", "Virtual COM Port"));

        Assert.Equal(
            [
                "/dev/ttyACM0|Virtual COM Port||0483:5740|205A|/dev/serial/by-id/usb-0483_205A|",
                "/dev/ttyS0|Serial port||:||/dev/ttyS0|",
                "/dev/ttyUSB2|USB serial port||1A86:7523||/dev/serial/by-path/socket-2|",
                "/dev/ttyUSB10|FT232R USB UART|FTDI|0403:6001|A50285BI|/dev/serial/by-id/usb-0403_A50285BI|16",
            ],
            new LinuxPortList(_root).All().Select(PortListTests.Row)
        );
    }

    [UnixFact]
    public void Adapters_with_one_serial_number_are_named_by_their_sockets()
    {
        Adapter("ttyUSB0", 1, "10c4", "ea60", "0001");
        Adapter("ttyUSB1", 2, "10c4", "ea60", "0001");
        Assert.Equal(
            ["/dev/serial/by-path/socket-1", "/dev/serial/by-path/socket-2"],
            new LinuxPortList(_root).All().Select(port => port.StableName)
        );
    }

    [UnixFact]
    public void Without_udev_the_stable_name_is_the_usb_identity()
    {
        Adapter("ttyUSB0", 1, "0403", "6001", "A50285BI");
        Directory.Delete(Path.Combine(_root, "dev/serial"), recursive: true);
        Assert.Equal("usb://0403:6001/A50285BI", Assert.Single(new LinuxPortList(_root).All()).StableName);
    }

    [Fact]
    public void A_system_without_sysfs_has_no_ports() => Assert.Empty(new LinuxPortList(_root).All());

    private void Adapter(
        string name,
        int socket,
        string vendor,
        string product,
        string serial,
        params (string, string)[] more
    )
    {
        var face = $"{Hub}/1-{socket}/1-{socket}:1.0";
        Write($"{Hub}/1-{socket}", [("idVendor", vendor), ("idProduct", product), ("serial", serial), .. more]);
        Write(face, ("bInterfaceNumber", "00"));
        Terminal(name, name.Contains("ACM") ? face : $"{face}/{name}");
        Write("dev", (name, ""));
        Link($"dev/serial/by-id/usb-{vendor}_{serial}", $"dev/{name}");
        Link($"dev/serial/by-path/socket-{socket}", $"dev/{name}");
    }

    private void Terminal(string name, string device, string type = null)
    {
        var folder = $"{device ?? "sys/devices/virtual"}/tty/{name}";
        Write(folder, ("type", type));
        Link($"sys/class/tty/{name}", folder);
        if (device is not null)
        {
            Link($"{folder}/device", device);
        }
    }

    private void Write(string folder, params (string Name, string Text)[] files)
    {
        var path = Directory.CreateDirectory(Path.Combine(_root, folder)).FullName;
        foreach (var (name, text) in files.Where(file => file.Text is not null))
        {
            File.WriteAllText(Path.Combine(path, name), text + "\n");
        }
    }

    private void Link(string link, string target)
    {
        var path = Path.Combine(_root, link);
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.Delete(path);
        File.CreateSymbolicLink(path, Path.Combine(_root, target));
    }
}
