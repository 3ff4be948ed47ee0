using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>Unix terminals that are less than whole, played by pseudo-terminals.</summary>
public class DescriptorLineTests
{
    /// <summary>A line on which poll answers POLLNVAL, as on macOS it may for a device.</summary>
    private static DescriptorLine Unpollable(PseudoTerminal far) =>
        new(Libc.OpenTerminal(far.Name)) { Poll = (_, _, _) => 0x20 };

    [UnixFact]
    public void Where_poll_turns_a_port_down_silence_is_no_hang_up_and_bytes_are_waited_for()
    {
        using var far = new PseudoTerminal(null);
        using var line = Unpollable(far);
        var buffer = new byte[4];
        Assert.Equal(0, line.Read(buffer, 0, 4, TimeSpan.Zero));
        Assert.Equal(0, line.Read(buffer, 0, 4, Ms(5)));
        far.Write([7], 1);
        Assert.Equal((1, 7), (line.Read(buffer, 0, 4, TimeSpan.FromSeconds(60)), buffer[0]));
    }

    [UnixFact]
    public async Task Where_poll_turns_a_port_down_a_write_waits_for_room()
    {
        using var far = new PseudoTerminal(null);
        using var line = Unpollable(far);
        var (bytes, buffer, taken) = (new byte[1_000_000], new byte[256], 0);
        var writer = Background(() => line.Write(bytes));
        while (taken < bytes.Length && !writer.IsFaulted)
        {
            taken += far.Read(buffer, Ms(10));
        }

        await writer;
        Assert.Equal(bytes.Length, taken);
    }

    [UnixFact]
    public void Where_poll_turns_a_port_down_an_unplug_is_seen()
    {
        var far = new PseudoTerminal(null);
        using var line = Unpollable(far);
        far.Dispose();
        Until(() => Record.Exception(() => line.Read(new byte[4], 0, 4, Ms(10))) is IOException);
    }

    [UnixFact]
    public void A_port_with_no_hardware_behind_it_is_not_called_a_file()
    {
        var far = new PseudoTerminal(null);
        var descriptor = Libc.OpenTerminal(far.Name);
        using var line = new DescriptorLine(descriptor);
        UnixPorts.RequireTerminal(far.Name, descriptor);
        far.Dispose();
        Until(() => Libc.isatty(descriptor) != 1);
        Assert.Contains(
            "does not work as a serial port",
            Fails(FluidError.PortNotFound, () => UnixPorts.RequireTerminal(far.Name, descriptor)).Message
        );
    }
}
