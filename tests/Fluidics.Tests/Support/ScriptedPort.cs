using System.Text;
using Fluidics.Lines;
using Fluidics.Simulation;
using Fluidics.Timing;

namespace Fluidics.Tests;

/// <summary>
/// A port on a fake clock that expects literal requests in order and answers with literal bytes. No simulator is behind
/// it.
/// </summary>
internal sealed class ScriptedPort() : Endpoint("script"), ILine
{
    private readonly VirtualClock _clock = VirtualClock.Skipping();
    private readonly Queue<(byte[] Request, Burst[] Replies)> _script = new();
    private readonly Outbox _outbox = new();

    public override string Key { get; } = Guid.NewGuid().ToString();

    public override Clock Clock => _clock;

    /// <summary>Every request so far, with the time that it was sent.</summary>
    public List<(TimeSpan At, byte[] Bytes)> Sent { get; } = [];

    /// <summary>Called as each read begins.</summary>
    public Action? Reading { get; set; }

    /// <summary>With no replies, the request meets silence.</summary>
    public ScriptedPort Expect(byte[] request, params Burst[] replies)
    {
        _script.Enqueue((request, replies));
        return this;
    }

    public ScriptedPort ExpectHex(string request, string reply = "") => Expect(Hex(request), new Burst(Hex(reply)));

    public ScriptedPort ExpectText(string request, string reply = "") =>
        Expect(Ascii(request), new Burst(Ascii(reply)));

    /// <summary>Bytes that come unasked, this long from now.</summary>
    public void Emit(byte[] bytes, TimeSpan delay = default) => _outbox.Add(_clock.Now + delay, bytes);

    public T Connect<T>(DeviceType type, Action<ConnectionOptions>? configure = null)
        where T : FluidDevice
    {
        var options = new ConnectionOptions(type) { Endpoint = this, Name = "unit" };
        configure?.Invoke(options);
        return (T)FluidDevice.Connect(options);
    }

    public void AssertDone() => Assert.Empty(_script.Select(step => Show(step.Request)));

    public override ILine Open(LineSettings settings, CancellationToken cancel) => this;

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        Reading?.Invoke();
        _clock.Pause(Durations.Min(timeout, _outbox.NextDue - _clock.Now ?? timeout));
        return _outbox.Take(_clock.Now, buffer, offset, count);
    }

    public void Write(byte[] bytes)
    {
        Sent.Add((_clock.Now, bytes));
        Assert.True(_script.TryDequeue(out var step), $"Nothing more was expected, but {Show(bytes)} was sent.");
        Assert.Equal(Show(step.Request), Show(bytes));
        Array.ForEach(step.Replies, reply => Emit(reply.Bytes, reply.Delay));
    }

    public void Dispose() { }

    private static string Show(byte[] bytes) =>
        Encoding.ASCII.GetString(bytes).All(c => c is '\r' or '\n' or (>= ' ' and <= '~'))
        && bytes.All(value => value < 0x80)
            ? ByteString.Printable(bytes)
            : ByteString.Hex(bytes);
}
