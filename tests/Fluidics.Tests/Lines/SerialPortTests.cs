using System.Diagnostics;
using System.IO.Ports;
using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>
/// Real ports, on pseudo-terminals. They run alone because one of them counts the handles and threads of the process.
/// </summary>
[Collection(nameof(SerialPortTests))]
[CollectionDefinition(nameof(SerialPortTests), DisableParallelization = true)]
public class SerialPortTests
{
    private static FluidDevice Connect(
        string port,
        Action<ConnectionOptions>? configure = null,
        DeviceType type = DeviceType.ValveHub
    )
    {
        var options = new ConnectionOptions(type) { Port = port, Timeout = TimeSpan.FromSeconds(20) };
        configure?.Invoke(options);
        return FluidDevice.Connect(options);
    }

    private static FluidSimulator Serve(DeviceType type = DeviceType.ValveHub)
    {
        var options = new SimulatorOptions(type);
        Subject.OnPseudoTerminal(options);
        return FluidSimulator.Start(options);
    }

    [UnixFact]
    public void Each_port_that_cannot_be_opened_gets_its_own_true_message()
    {
        var file = Path.GetTempFileName();
        try
        {
            Assert.Contains("does not exist", Fails(FluidError.PortNotFound, () => Connect(file + "-missing")).Message);
            Assert.Contains("/dev/ttyUSB97", Fails(FluidError.PortNotFound, () => Connect("ttyUSB97")).Message);
            Assert.Contains("Windows port name", Fails(FluidError.PortNotFound, () => Connect("COM97")).Message);
            Assert.Contains("is a file", Fails(FluidError.PortNotFound, () => Connect(file)).Message);
            Assert.Equal(0, new FileInfo(file).Length);
        }
        finally
        {
            File.Delete(file);
        }

        // The tests may run as root, whom no permission stops.
        var denied = UnixPorts.Explain("/dev/ttyUSB0", Libc.AccessDenied);
        Assert.Equal(FluidError.PortAccessDenied, denied.Error);
        Assert.Contains("dialout", denied.Message);
    }

    [Fact]
    public void A_server_without_its_scheme_is_not_taken_for_a_serial_port() =>
        Assert.Contains(
            "tcp://localhost:4001",
            Fails(FluidError.InvalidArgument, () => Endpoint.Parse("localhost:4001")).Message
        );

    [UnixFact]
    public void A_port_that_another_program_holds_is_busy_until_it_lets_go()
    {
        using var simulator = Serve();
        var other = Libc.OpenTerminal(simulator.Port);
        Assert.False(Libc.IsLockedByAnother(other));
        Assert.Contains("Another program", Fails(FluidError.PortBusy, () => Connect(simulator.Port)).Message);
        Assert.Equal((0, 0L), (Libc.close(other), simulator.RequestCount));
        Connect(simulator.Port).Dispose();
    }

    [UnixFact]
    public void A_port_that_a_SerialPort_holds_is_busy()
    {
        using var simulator = Serve();
        using var other = new SerialPort(Libc.RealPath(simulator.Port)!);
        other.Open();
        Fails(FluidError.PortBusy, () => Connect(simulator.Port));
    }

    [UnixFact]
    public void A_port_and_a_link_to_it_are_one_line_with_one_setting()
    {
        using var simulator = Serve();
        using var byLink = Connect(simulator.Port);
        using var byName = Connect(Libc.RealPath(simulator.Port)!);
        Assert.Same(byLink.Link.Bus, byName.Link.Bus);
        Assert.Contains(
            "230400 8N1",
            Fails(FluidError.InvalidArgument, () => Connect(simulator.Port, options => options.BaudRate = 9600)).Message
        );
        byLink.Dispose();
        Assert.True(byName.GetSummary().IsHealthy);
    }

    [UnixFact]
    public void A_port_without_parity_opens_and_names_a_setting_that_it_cannot_take()
    {
        using var simulator = Serve(DeviceType.Ampv);
        Assert.Contains(
            "parity Even",
            Fails(FluidError.NotSupported, () =>
                Connect(simulator.Port, options => options.Parity = LineParity.Even, DeviceType.Ampv)
            ).Message
        );
        using var valve = Connect(simulator.Port, type: DeviceType.Ampv);
        Assert.Equal(LineParity.None, valve.Parity);
    }

    [UnixFact]
    public void Every_byte_value_crosses_untouched_both_ways()
    {
        using var far = new PseudoTerminal(null);
        using var line = Endpoint.Parse(far.Name).Open(new LineSettings(9600), default);
        byte[] bytes =
        [
            .. Hex("0D 0A 11 13 1A FF FF 00 03 04"),
            .. Enumerable.Range(0, 256).Select(value => (byte)value),
        ];
        line.Write(bytes);
        Assert.Equal(bytes, Collect(bytes.Length, buffer => far.Read(buffer, Ms(10))));
        far.Write(bytes, bytes.Length);
        Assert.Equal(bytes, Collect(bytes.Length, buffer => line.Read(buffer, 0, buffer.Length, Ms(10))));
    }

    [UnixFact]
    public async Task No_byte_is_lost_as_a_timed_read_ends()
    {
        using var far = new PseudoTerminal(null);
        using var line = Endpoint.Parse(far.Name).Open(new LineSettings(9600), default);
        var bytes = new byte[12_800];
        new Random(18).NextBytes(bytes);
        var (reads, taken) = (0, 0);

        // Each chunk is written once the reader has come back empty, so it lands around the end of the next read.
        var writer = Background(() => Array.ForEach([.. bytes.Chunk(32).Index()], chunk =>
            {
                Until(() => Volatile.Read(ref taken) == chunk.Index * 32);
                var seen = Volatile.Read(ref reads);
                Until(() => Volatile.Read(ref reads) > seen);
                far.Write(chunk.Item, chunk.Item.Length);
            }));
        Assert.Equal(bytes, Collect(bytes.Length, buffer =>
            {
                var count = line.Read(buffer, 0, buffer.Length, Ms(0.1));
                Interlocked.Add(ref taken, count);
                Interlocked.Increment(ref reads);
                return count;
            }));
        await writer;
    }

    [UnixFact]
    public void A_thousand_failed_connections_leave_no_handle_or_thread()
    {
        using var silent = new PseudoTerminal(null);
        var types = Enum.GetValues<DeviceType>();
        (int Handles, int Threads) After(int rounds)
        {
            for (var round = 0; round < rounds; round++)
            {
                Fails(FluidError.NoReply, () =>
                    Connect(
                        silent.Name,
                        options => (options.Timeout, options.RetryCount, options.BaudRate) = (Ms(1), 0, 230400),
                        types[round % types.Length]
                    )
                );
                silent.Read(new byte[256], TimeSpan.Zero);
            }

            using var process = Process.GetCurrentProcess();
            return (Directory.GetFileSystemEntries("/dev/fd").Length, process.Threads.Count);
        }

        var (before, after) = (After(20), After(1000));
        Assert.InRange(after.Handles, 0, before.Handles + 20);
        Assert.InRange(after.Threads, 0, before.Threads + 20);
    }

    private static byte[] Collect(int length, Func<byte[], int> read)
    {
        var (all, buffer) = (new List<byte>(), new byte[512]);
        for (var watch = Stopwatch.StartNew(); all.Count < length && watch.Elapsed < TimeSpan.FromMinutes(1);)
        {
            all.AddRange(buffer.Take(read(buffer)));
        }

        return [.. all];
    }
}
