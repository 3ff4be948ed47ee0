namespace Fluidics.Lines;

/// <summary>
/// A Windows serial port. It reads synchronously under the driver's own timeouts, because ReadAsync on a
/// serial stream ignores both its token and its timeout.
/// </summary>
internal sealed class StreamLine(Stream stream, Func<int> available, IDisposable holder) : ILine
{
    private const int ErrorTimeout = unchecked((int)0x800705B4);

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        try
        {
            if (timeout <= TimeSpan.Zero && available() == 0)
            {
                return 0;
            }

            var milliseconds = Math.Max(1, (int)Math.Ceiling(timeout.TotalMilliseconds));
            if (stream.ReadTimeout != milliseconds)
            {
                stream.ReadTimeout = milliseconds;
            }

            return stream.Read(buffer, offset, count);
        }
        catch (Exception error) when (error is TimeoutException or IOException { HResult: ErrorTimeout })
        {
            return 0;
        }
        catch (Exception error) when (IsUnplug(error))
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Write(byte[] bytes)
    {
        try
        {
            stream.Write(bytes, 0, bytes.Length);
        }
        catch (Exception error) when (error is TimeoutException || IsUnplug(error))
        {
            throw new IOException(error.Message, error);
        }
    }

    public void Dispose() => holder.Dispose();

    private static bool IsUnplug(Exception error) =>
        error is UnauthorizedAccessException or InvalidOperationException or OperationCanceledException;
}
