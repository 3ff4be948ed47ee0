using Fluidics.Discovery;
using Fluidics.Lines;

namespace Fluidics.Tests.Discovery;

public class PortListTests
{
    private const string MacRegistry = """
        +-o USB2.0 Hub@14100000  <class IOUSBHostDevice, id 0x100000a01, registered, matched, active, busy 0 (5 ms), retain 28>
          | {
          |   "idProduct" = 10263
          |   "bDeviceClass" = 9
          |   "USB Product Name" = "USB2.0 Hub"
          |   "USB Vendor Name" = "VIA Labs, Inc."
          |   "idVendor" = 8457
          |   "USB Serial Number" = "000000000"
          | }
          |
          +-o FT232R USB UART@14110000  <class IOUSBHostDevice, id 0x100000a10, registered, matched, active, busy 0 (9 ms), retain 24>
          | | {
          | |   "idProduct" = 24577
          | |   "bDeviceClass" = 0
          | |   "IOPowerManagement" = {"DevicePowerState"=2,"CurrentPowerState"=2}
          | |   "USB Product Name" = "FT232R USB UART"
          | |   "USB Vendor Name" = "FTDI"
          | |   "idVendor" = 1027
          | |   "USB Serial Number" = "A50285BI"
          | | }
          | |
          | +-o FT232R USB UART@0  <class IOUSBHostInterface, id 0x100000a14, registered, matched, active, busy 0 (7 ms), retain 9>
          |   | {
          |   |   "bInterfaceNumber" = 0
          |   | }
          |   |
          |   +-o IOSerialBSDClient  <class IOSerialBSDClient, id 0x100000a1c, registered, matched, active, busy 0 (0 ms), retain 5>
          |       {
          |         "IOCalloutDevice" = "/dev/cu.usbserial-A50285BI"
          |         "IODialinDevice" = "/dev/tty.usbserial-A50285BI"
          |       }
          |
          +-o USB Serial@14120000  <class IOUSBHostDevice, id 0x100000a20, registered, matched, active, busy 0 (9 ms), retain 24>
            | {
            |   "idProduct" = 29987
            |   "bDeviceClass" = 255
            |   "USB Product Name" = "USB Serial"
            |   "idVendor" = 6790
            | }
            |
            +-o IOSerialBSDClient  <class IOSerialBSDClient, id 0x100000a2c, registered, matched, active, busy 0 (0 ms), retain 5>
                {
                  "IOCalloutDevice" = "/dev/cu.usbserial-1412"
                }
        """;

    [Fact]
    public void On_macOS_each_port_takes_the_identity_of_its_own_adapter()
    {
        var ports = MacPortList.Describe(
            ["/dev/cu.Bluetooth-Incoming-Port", "/dev/cu.usbserial-1412", "/dev/cu.usbserial-A50285BI"],
            MacRegistry
        );
        Assert.Equal(
            [
                "/dev/cu.Bluetooth-Incoming-Port|||:||/dev/cu.Bluetooth-Incoming-Port|",
                "/dev/cu.usbserial-1412|USB Serial||1A86:7523||/dev/cu.usbserial-1412|",
                "/dev/cu.usbserial-A50285BI|FT232R USB UART|FTDI|0403:6001|A50285BI|usb://0403:6001/A50285BI|",
            ],
            ports.Select(Row)
        );
    }

    [Theory]
    [InlineData(
        @"FTDIBUS\VID_0403+PID_6001+A50285BIA\0000",
        @"USB\VID_0403&PID_6001\A50285BI",
        "0403:6001|A50285BI|usb://0403:6001/A50285BI"
    )]
    [InlineData(
        @"FTDIBUS\VID_0403+PID_6011+FT4XK2LQC\0000",
        @"USB\VID_0403&PID_6011&MI_02\6&2F1B&0&0002",
        "0403:6011|FT4XK2LQ|usb://0403:6011/FT4XK2LQ/2"
    )]
    [InlineData(
        @"FTDIBUS\VID_0403+PID_6001+5&2D0A5B1C&0&2\0000",
        @"USB\VID_0403&PID_6001\5&2D0A5B1C&0&2",
        "0403:6001||COM7"
    )]
    [InlineData(@"USB\VID_10C4&PID_EA60\0001", @"USB\ROOT_HUB30\4&1B2C&0&0", "10C4:EA60|0001|usb://10C4:EA60/0001")]
    [InlineData(@"USB\VID_1A86&PID_7523\5&3A2B&0&4", @"USB\VID_2109&PID_2817\000000000", "1A86:7523||COM7")]
    [InlineData(
        @"USB\VID_0483&PID_5740&MI_01\7&1C9D&0&0001",
        @"USB\VID_0483&PID_5740\205A3877",
        "0483:5740|205A3877|usb://0483:5740/205A3877/1"
    )]
    [InlineData(@"ACPI\PNP0501\0", @"ACPI\PNP0A08\0", ":||COM7")]
    public void On_Windows_the_identity_comes_from_the_instance_id(string id, string parent, string expected)
    {
        var port = Assert.Single(
            WindowsPortList.Describe(["COM7"], [new("LPT1", @"ACPI\PNP0400\0"), new("com7", id, parent)])
        );
        Assert.Equal($"COM7|||{expected}|", Row(port));
    }

    [Fact]
    public void On_Windows_texts_lose_their_wrapping_and_unknown_ports_are_still_listed()
    {
        WindowsDevice[] devices =
        [
            new(
                "COM3",
                @"FTDIBUS\VID_0403+PID_6001+A1A\0000",
                null,
                "USB Serial Port (COM3)",
                "@oem7.inf,%ftdi%;FTDI",
                16
            ),
            new("COM4", @"PCI\VEN_8086&DEV_9D3D\3&11583659&0&B3", null, "@oem2.inf,%name%;Serial over LAN (%1);(COM4)"),
        ];
        Assert.Equal(
            [
                "COM3|USB Serial Port|FTDI|0403:6001|A1|usb://0403:6001/A1|16",
                "COM4|Serial over LAN||:||COM4|",
                "COM20|||:||COM20|",
            ],
            WindowsPortList.Describe(["COM3", "COM4", "COM20"], devices).Select(Row)
        );
    }

    [Fact]
    public void Adapters_with_one_serial_number_keep_their_port_names() =>
        Assert.Equal(
            ["COM3", "COM4"],
            WindowsPortList
                .Describe(
                    ["COM3", "COM4"],
                    [new("COM3", @"USB\VID_10C4&PID_EA60\0001"), new("COM4", @"USB\VID_10C4&PID_EA60\0001")]
                )
                .Select(port => port.StableName)
        );

    [Fact]
    public void A_usb_name_follows_its_adapter_to_another_port()
    {
        var ports = new List<FluidPort>
        {
            Adapter("/nowhere/ttyUSB0", "OTHER"),
            Adapter("/nowhere/ttyUSB1", "A5 02/85"),
        };
        var endpoint = new UsbEndpoint(ports[1].StableName.ToLowerInvariant(), () => ports);
        Assert.Equal("/nowhere/ttyUSB1", endpoint.Key, ignoreCase: true);

        ports.RemoveAt(1);
        Assert.Contains("is plugged in", OpenFailure(endpoint));

        ports.Add(Adapter("/nowhere/ttyUSB2", "A5 02/85"));
        Assert.Contains("/nowhere/ttyUSB2", OpenFailure(endpoint), StringComparison.OrdinalIgnoreCase);

        ports.Add(Adapter("/nowhere/ttyUSB3", "A5 02/85"));
        Assert.Contains("fits /nowhere/ttyUSB2 and /nowhere/ttyUSB3", OpenFailure(endpoint));
    }

    [Theory]
    [InlineData("usb://0403:6001")]
    [InlineData("usb://403:6001/A5")]
    [InlineData("usb://0403:6001/A5/B")]
    public void A_usb_name_that_is_not_whole_is_refused(string port) =>
        Assert.Equal(FluidError.InvalidArgument, Assert.Throws<FluidException>(() => Endpoint.Parse(port)).Error);

    internal static string Row(FluidPort port) =>
        $"{port.Port}|{port.Description}|{port.Manufacturer}|{port.VendorId}:{port.ProductId}|{port.UsbSerialNumber}|{port.StableName}|{port.LatencyTimer?.TotalMilliseconds}";

    private static FluidPort Adapter(string name, string serial) =>
        new(name)
        {
            VendorId = "0403",
            ProductId = "6001",
            UsbSerialNumber = serial,
            IsUnique = true,
        };

    private static string OpenFailure(Endpoint endpoint)
    {
        var error = Assert.Throws<FluidException>(() => endpoint.Open(new LineSettings(9600), CancellationToken.None));
        Assert.Equal(FluidError.PortNotFound, error.Error);
        return error.Message;
    }
}
