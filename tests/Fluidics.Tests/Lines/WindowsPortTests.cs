using System.ComponentModel;
using System.Runtime.InteropServices;
using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics.Tests;

/// <summary>The opening of a Windows port, and the cause that is given when it fails.</summary>
public class WindowsPortTests
{
    private static ILine Open(Func<IComDriver> open, string name = "COM3", LineSettings? settings = null) =>
        WindowsPorts.Open(
            name,
            settings ?? new(9600),
            () => ["COM10", "COM3", "CNCA0"],
            VirtualClock.Skipping(),
            _ => open(),
            default
        );

    private static Win32Exception Error(int code) => new(code, $"Error {code}.");

    // The bytes of a DCB. Its flags are fBinary, fParity if there is any, DTR_CONTROL_ENABLE and RTS_CONTROL_ENABLE.
    [Theory]
    [InlineData(230400, LineParity.None, LineStopBits.One, "00840300 11100000 000000000000 08 00 00")]
    [InlineData(9600, LineParity.Even, LineStopBits.One, "80250000 13100000 000000000000 08 02 00")]
    [InlineData(19200, LineParity.Odd, LineStopBits.Two, "004B0000 13100000 000000000000 08 01 02")]
    public void The_last_programs_settings_are_undone(int baud, LineParity parity, LineStopBits stop, string hex)
    {
        var driver = new FakeComDriver();
        using var line = Open(() => driver, settings: new(baud, parity, stop));
        Assert.Equal(Hex($"1C000000 {hex} 11 13 000000 0000"), MemoryMarshal.AsBytes([driver.State]).ToArray());
        Assert.Equal(["RaiseRts", "RaiseDtr"], driver.Calls);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(32)]
    public void A_port_that_refuses_for_a_moment_opens_and_one_that_keeps_refusing_is_busy(int code)
    {
        ILine After(int refusals) => Open(() => refusals-- > 0 ? throw Error(code) : new FakeComDriver());
        Assert.IsType<ComLine>(After(3)).Dispose();
        Fails(FluidError.PortBusy, () => After(100));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(31)]
    [InlineData(121)]
    [InlineData(433)]
    [InlineData(1167)]
    public void A_listed_port_that_does_not_work_is_not_blamed_on_its_settings(int code)
    {
        Func<IComDriver>[] ways =
        [
            () => throw Error(code),
            () => new FakeComDriver { CallError = code },
            () => new FakeComDriver { Refusal = _ => code },
        ];
        Assert.All(ways, open =>
            Assert.Contains(
                $"COM3 is listed, but does not work as a serial port (Error {code})",
                Fails(FluidError.PortNotFound, () => Open(open)).Message
            )
        );
    }

    [Fact]
    public void A_port_that_is_denied_once_it_is_open_is_not_called_busy() =>
        Fails(FluidError.PortNotFound, () => Open(() => new FakeComDriver { CallError = 5 }));

    [Theory]
    [InlineData(87)]
    [InlineData(31)]
    public void A_setting_that_the_adapter_lacks_is_named_and_the_port_is_let_go(int code)
    {
        var opened = new List<FakeComDriver>();
        var error = Fails(FluidError.NotSupported, () => Open(() =>
            {
                opened.Add(new FakeComDriver { Refusal = state => state.BaudRate == 9600 ? code : 0 });
                return opened[^1];
            })
        );
        Assert.Contains("cannot be set to 9600 baud", error.Message);
        Until(() => opened.All(driver => driver.IsClosed));
    }

    [Fact]
    public void An_opening_that_has_timed_out_is_not_tried_again()
    {
        var tries = 0;
        Fails(FluidError.PortNotFound, () => Open(() =>
            {
                tries++;
                throw Error(121);
            })
        );
        Assert.Equal(1, tries);
    }

    [Fact]
    public void A_missing_port_is_not_called_access_denied() =>
        Assert.Contains(
            "There is no port COM4. This machine has COM3, CNCA0, COM10",
            Fails(FluidError.PortNotFound, () => Open(() => throw Error(5), "COM4")).Message
        );

    [Theory]
    [InlineData("PHYSICALDRIVE0")]
    [InlineData("LPT1")]
    [InlineData(@"COM3\..\NUL")]
    public void A_device_that_is_no_port_is_never_opened(string name) =>
        Fails(FluidError.PortNotFound, () => Open(() => throw new InvalidOperationException("It was opened."), name));

    [Theory]
    [InlineData("COM250")]
    [InlineData("CNCA0")]
    public void A_port_opens_if_it_has_the_usual_name_or_is_listed(string name) =>
        Assert.IsType<ComLine>(Open(() => new FakeComDriver(), name)).Dispose();

    [Fact]
    public void Names_of_one_port_are_one_name() =>
        Assert.Equal(
            ["COM3", "COM12"],
            WindowsPorts.Clean(["COM12\0\u4e2d", "com3", "COM3", "COM03", @"\\.\COM12", "COM3:", "\0"])
        );
}
