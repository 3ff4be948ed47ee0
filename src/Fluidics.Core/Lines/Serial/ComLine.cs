using System.ComponentModel;

namespace Fluidics.Lines;

/// <summary>
/// A Windows serial port, read and written on the caller's thread. SerialPort would complete each transfer on the
/// thread pool, and on .NET Framework an unplug can throw on a thread of its own, which ends the process.
/// </summary>
/// <param name="driver">A port that has its settings, which this line closes.</param>
internal sealed class ComLine(IComDriver driver) : ILine
{
    private const int WriteTimeoutMs = 2000;

    /// <summary>How long a driver may overrun its own timeout before the transfer is cancelled.</summary>
    private const int GraceMs = 100;

    private const int CancelTimeoutMs = 1000;

    // The driver's read timeout. It is 0 until one is set, and the driver has the last program's timeouts till then.
    private int _readTimeoutMs;
    private bool _isBroken;
    private int _isClosed;

    // Only plain timeouts are used: drivers differ on the mode that returns "whatever has arrived".
    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        ThrowIfUnusable();
        try
        {
            var read = ReadWaiting(buffer, offset, count);
            if (read > 0 || timeout <= TimeSpan.Zero || count == 0)
            {
                return read;
            }

            SetTimeouts((int)Math.Ceiling(timeout.TotalMilliseconds));
            return ReadUpTo(buffer, offset, 1) == 0 ? 0 : 1 + ReadWaiting(buffer, offset + 1, count - 1);
        }
        catch (Win32Exception error)
        {
            throw Break(error.Message, error);
        }
    }

    public void Write(byte[] bytes)
    {
        ThrowIfUnusable();
        try
        {
            SetTimeouts(Math.Max(1, _readTimeoutMs));
            driver.StartWrite(bytes);
            var (written, error, _) = Finish(WriteTimeoutMs);
            if (error != 0 && error != Win32Errors.Aborted && !Win32Errors.IsTimeout(error))
            {
                throw new Win32Exception(error);
            }

            // The rest is never sent after it: behind a gap, it could pass for another command.
            if (written < bytes.Length)
            {
                throw Break("The port takes no more bytes");
            }
        }
        catch (Win32Exception error)
        {
            throw Break(error.Message, error);
        }
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _isClosed, 1) == 0)
        {
            // A last frame that gets no reply must still go out, but one that is stuck must not go out late.
            PortCloser.Close(
                new Undo(_isBroken ? driver.Purge : driver.Drain),
                new Undo(() => driver.Signal(ModemSignal.DropDtr)),
                driver
            );
        }
    }

    private int ReadWaiting(byte[] buffer, int offset, int count)
    {
        var wanted = Math.Min(driver.ClearErrors().Waiting, count);
        return wanted > 0 ? ReadUpTo(buffer, offset, wanted) : 0;
    }

    private int ReadUpTo(byte[] buffer, int offset, int count)
    {
        SetTimeouts(Math.Max(1, _readTimeoutMs));
        driver.StartRead(count);
        var (read, error, wasCancelled) = Finish(_readTimeoutMs);

        // An unplug aborts a read. So does a bad byte, with a driver that does so even though it was told not to.
        var isSound =
            error == 0
            || Win32Errors.IsTimeout(error)
            || (error == Win32Errors.Aborted && (driver.ClearErrors().HadLineError || wasCancelled));
        if (!isSound)
        {
            throw new Win32Exception(error);
        }

        read = Math.Min(read, count);
        driver.Collect(buffer, offset, read);
        return read;
    }

    private (int Count, int Error, bool WasCancelled) Finish(int timeoutMs)
    {
        if (driver.Await(timeoutMs + GraceMs) is { } ended)
        {
            return (ended.Count, ended.Error, false);
        }

        driver.Cancel();
        var cancelled = driver.Await(CancelTimeoutMs) ?? throw Break("The port's driver does not answer");
        return (cancelled.Count, cancelled.Error, true);
    }

    private void SetTimeouts(int readMs)
    {
        if (readMs != _readTimeoutMs)
        {
            driver.SetTimeouts(readMs, WriteTimeoutMs);
            _readTimeoutMs = readMs;
        }
    }

    // A transfer may still be under way on a broken line, so no other may start.
    private void ThrowIfUnusable()
    {
        if (_isBroken || _isClosed != 0)
        {
            throw new IOException("The port is closed");
        }
    }

    private IOException Break(string reason, Exception? inner = null)
    {
        _isBroken = true;
        return new IOException(reason, inner);
    }
}
