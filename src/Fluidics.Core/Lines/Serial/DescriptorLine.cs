namespace Fluidics.Lines;

/// <summary>
/// The Unix fast path: bytes move by poll, read and write on the caller's thread. SerialPort would move them
/// on a thread that sleeps a millisecond at a time, and loses those that arrive as a timed read ends.
/// </summary>
/// <param name="descriptor">A non-blocking descriptor, which this line closes.</param>
/// <param name="holder">What configured the port and keeps others out of it.</param>
internal sealed class DescriptorLine(int descriptor, IDisposable? holder = null) : ILine
{
    private static readonly TimeSpan WriteTimeout = TimeSpan.FromSeconds(2);
    private int _descriptor = descriptor;

    /// <summary>The settings to keep the port at. Null for a descriptor that has none of ours.</summary>
    public TerminalSettings? Settings { get; init; }

    /// <summary>The system's poll, or a stand-in for that of another system.</summary>
    public Func<int, short, TimeSpan, short> Poll { get; init; } = Libc.Poll;

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        var events = Await(Libc.Readable, timeout);
        if (events == 0)
        {
            return 0;
        }

        // A read of nothing means a hang-up only if poll says so: another reader may have taken the bytes.
        var read = Transferred(Libc.read(_descriptor, ref buffer[offset], count));
        return read > 0 || events == Libc.Readable ? read : throw new IOException("The port hung up");
    }

    public void Write(byte[] bytes)
    {
        Settings?.Restore();
        for (var sent = 0; sent < bytes.Length;)
        {
            var written = Transferred(Libc.write(_descriptor, ref bytes[sent], bytes.Length - sent));
            if (written == 0 && Await(Libc.Writable, WriteTimeout) != Libc.Writable)
            {
                throw new IOException("The port takes no more bytes");
            }

            sent += written;
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _descriptor, -1) is >= 0 and var open)
        {
            holder?.Dispose();
            _ = Libc.close(open);
        }
    }

    private static int Transferred(nint result) =>
        result >= 0 ? (int)result
        : Libc.LastError is var error && (error == Libc.WouldBlock || error == Libc.Interrupted) ? 0
        : throw Libc.Failure(error);

    // On macOS, poll may turn a device down at once, as if its descriptor were not open.
    private short Await(short wanted, TimeSpan timeout)
    {
        var descriptor = _descriptor;
        var events = Poll(descriptor, wanted, timeout);
        return (events & Libc.NotPollable) == 0 ? events : Libc.Select(descriptor, wanted, timeout);
    }
}
