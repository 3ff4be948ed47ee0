using System.ComponentModel;
using Fluidics.Lines;

namespace Fluidics.Tests;

/// <summary>A COM port that keeps Win32's rules, and can misbehave as USB drivers are reported to.</summary>
internal sealed class FakeComDriver : IComDriver
{
    private const uint AbortsOnError = 0x4000;

    private (int Count, int Error)? _outcome;
    private bool _isUnderWay;
    private bool _hasLineError;
    private byte[] _read = [];

    /// <summary>As another program may leave it: 1200 7E2, with every handshake on, and aborting on an error.</summary>
    public ComState State { get; private set; } =
        new()
        {
            BaudRate = 1200,
            ByteSize = 7,
            Parity = 2,
            StopBits = 2,
            Flags = 0x6FEF,
        };

    public List<string> Calls { get; } = [];

    public List<byte> Sent { get; } = [];

    public Queue<byte> Waiting { get; } = [];

    /// <summary>What comes while the next read waits.</summary>
    public byte[] Arriving { get; set; } = [];

    public int ReadTimeoutMs { get; private set; }

    /// <summary>The error with which some settings are refused, or 0.</summary>
    public Func<ComState, int> Refusal { get; init; } = _ => 0;

    /// <summary>The error of each call that is no transfer, or 0.</summary>
    public int CallError { get; set; }

    /// <summary>How every transfer ends, in place of the usual way.</summary>
    public (int Count, int Error)? Outcome { get; set; }

    public bool IgnoresTimeouts { get; init; }

    public bool IgnoresCancel { get; init; }

    /// <summary>Whether a bad byte comes during the next read, and aborts it whatever the settings say.</summary>
    public bool AbortsNextRead { get; set; }

    public bool IsClosed { get; private set; }

    private bool IsWedged => _hasLineError && (State.Flags & AbortsOnError) != 0;

    public void ReceiveBadByte() => _hasLineError = true;

    public ComState GetState() => Checked(State);

    public void SetState(ComState state)
    {
        var error = state.XonByte == state.XoffByte || state.Length != 28 ? 87 : Refusal(state);
        State = error == 0 ? Checked(state) : throw new Win32Exception(error, $"Error {error}.");
    }

    public void SetTimeouts(int readMs, int writeMs)
    {
        Assert.True(readMs > 0 && writeMs > 0, "To Windows, a timeout of 0 is for ever.");
        ReadTimeoutMs = Checked(readMs);
    }

    public (bool HadLineError, int Waiting) ClearErrors()
    {
        (var had, _hasLineError) = (_hasLineError, false);
        return Checked((had, Waiting.Count));
    }

    public void Signal(ModemSignal signal) => Calls.Add($"{signal}");

    public void StartRead(int count)
    {
        Start($"Read {count}");
        if (AbortsNextRead || IsWedged)
        {
            (AbortsNextRead, _hasLineError, _outcome) = (false, true, (0, 995));
            return;
        }

        Array.ForEach(Arriving, Waiting.Enqueue);
        Arriving = [];
        _read = [.. Enumerable.Range(0, Math.Min(count, Waiting.Count)).Select(_ => Waiting.Dequeue())];
        _outcome = Outcome ?? (IgnoresTimeouts && _read.Length < count ? null : (_read.Length, 0));
    }

    public void StartWrite(byte[] bytes)
    {
        Start("Write");
        _outcome = IsWedged ? (0, 995) : Outcome ?? (IgnoresTimeouts ? null : (bytes.Length, 0));
        Sent.AddRange(bytes.Take(_outcome?.Count ?? 0));
    }

    public (int Count, int Error)? Await(int milliseconds)
    {
        Assert.InRange(milliseconds, 0, 5000);
        _isUnderWay = _outcome is null;
        return _outcome;
    }

    public void Cancel()
    {
        Calls.Add("Cancel");
        _outcome ??= IgnoresCancel ? null : (0, 995);
    }

    public void Collect(byte[] buffer, int offset, int count) => Array.Copy(_read, 0, buffer, offset, count);

    public void Drain() => Calls.Add("Drain");

    public void Purge() => Calls.Add("Purge");

    public void Dispose()
    {
        Calls.Add("Close");
        IsClosed = true;
    }

    private void Start(string call)
    {
        Assert.False(_isUnderWay, "The last transfer still owns the buffer.");
        Assert.True(ReadTimeoutMs > 0, "The port still has the last program's timeouts.");
        _isUnderWay = true;
        Calls.Add(call);
    }

    private T Checked<T>(T result) =>
        CallError == 0 ? result : throw new Win32Exception(CallError, $"Error {CallError}.");
}
