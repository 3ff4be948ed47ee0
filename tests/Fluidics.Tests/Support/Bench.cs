using System.Text;
using Fluidics.Lines;
using Fluidics.Simulation;

namespace Fluidics.Tests;

/// <summary>A simulator, on a fake clock unless told otherwise, and the connections made to it.</summary>
internal sealed class Bench : IDisposable
{
    private readonly List<FluidDevice> _connected = [];
    private readonly List<byte[]> _sent = [];

    public Bench(DeviceType type, Action<SimulatorOptions>? configure = null)
    {
        var options = new SimulatorOptions(type) { VirtualTime = true };
        configure?.Invoke(options);
        Simulator = FluidSimulator.Start(options);
        Simulator.Wire.Observer = (request, _) => _sent.Add(request);
    }

    public FluidSimulator Simulator { get; }

    public TimeSpan Now => Simulator.Wire.Clock.Now;

    /// <summary>The requests since the last connection was made, or since <see cref="ForgetSent"/>.</summary>
    public byte[][] Sent => Simulator.Wire.Locked(_sent.ToArray);

    public string[] SentHex => [.. Sent.Select(ByteString.Hex)];

    /// <summary>The same as text, without line ends.</summary>
    public string[] SentText => [.. Sent.Select(frame => Encoding.Latin1.GetString(frame).TrimEnd('\r', '\n'))];

    public T Unit<T>(int index = 0)
        where T : SimulatedDevice => (T)Simulator.Devices[index];

    public T Connect<T>(Action<ConnectionOptions>? configure = null)
        where T : FluidDevice
    {
        var options = new ConnectionOptions(Simulator.Type)
        {
            Port = Simulator.Port,
            Name = "unit",
            Address = Simulator.Address,
            Protocol = Simulator.Protocol,
        };
        configure?.Invoke(options);
        _connected.Add(FluidDevice.Connect(options));
        ForgetSent();
        return (T)_connected[^1];
    }

    public void ForgetSent() => Simulator.Wire.Locked(_sent.Clear);

    /// <summary>Strikes the next exchanges, or the next whose request holds <paramref name="match"/>.</summary>
    public void Inject(SimulatorFault fault, string? match = null, int count = 1, TimeSpan? delay = null) =>
        Simulator.Inject(
            new FaultRule(fault)
            {
                Match = match,
                Count = count,
                Delay = delay,
            }
        );

    /// <summary>Has other bytes arrive in place of the next reply.</summary>
    public void Rewrite(Func<byte[], IEnumerable<Burst>> rewrite, string? match = null, int count = 1) =>
        Simulator.Inject(
            new FaultRule
            {
                Rewrite = rewrite,
                Match = match,
                Count = count,
            }
        );

    /// <summary>Sends literal bytes with no driver, and returns what comes back within 100 ms.</summary>
    public byte[] Raw(byte[] request, LineSettings? line = null)
    {
        Simulator.Wire.Write(request, line, null);
        Simulator.Advance(Ms(100));
        var buffer = new byte[4096];
        return buffer[..Simulator.Wire.Read(buffer, 0, buffer.Length)];
    }

    public string RawHex(string request) => ByteString.Hex(Raw(Hex(request)));

    public string RawText(string request) => Encoding.Latin1.GetString(Raw(Ascii(request)));

    public void Dispose()
    {
        _connected.ForEach(device => device.Dispose());
        Simulator.Dispose();
    }
}
