using System.Text;
using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>
/// The data of a serial server, less any Telnet around it. It remembers what the server last said, for when it hangs
/// up.
/// </summary>
internal sealed class ServerLine(ILine socket, Telnet? telnet) : ILine
{
    private const int LongestWords = 240;

    /// <summary>Reads in a row that may hold nothing but Telnet commands before the caller gets its turn.</summary>
    private const int MostEmptyReads = 16;

    private static readonly TimeSpan LongestBanner = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(40);

    private readonly List<byte> _sinceRequest = [];
    private bool _hasSent;

    /// <summary>How long a server must be silent for its banner to be over.</summary>
    public static TimeSpan BannerQuiet { get; } = TimeSpan.FromMilliseconds(100);

    public Telnet? Telnet => telnet;

    /// <summary>What has come since the last request, on one line, if it is text.</summary>
    public string? LastWords
    {
        get
        {
            var isText = _sinceRequest.All(value => value is (>= 0x20 and < 0x7F) or 0 or 9 or 10 or 13);
            var words = Encoding
                .ASCII.GetString([.. _sinceRequest])
                .Split([' ', '\0', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            return isText && words.Length > 0 ? string.Join(" ", words) : null;
        }
    }

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        try
        {
            var read = Receive(buffer, offset, count, timeout);
            for (var i = 0; i < read && _sinceRequest.Count < LongestWords; i++)
            {
                _sinceRequest.Add(buffer[offset + i]);
            }

            return read;
        }
        catch (IOException error) when (LastWords is { } words)
        {
            throw new IOException($"{error.Message.TrimEnd('.')} after sending '{words}'", error);
        }
    }

    public void Write(byte[] bytes)
    {
        _sinceRequest.Clear();
        _hasSent = true;
        socket.Write(telnet is null ? bytes : Telnet.Escape(bytes));
    }

    /// <summary>
    /// Drops what the server says unasked, so that it can never pass for a reply. Returns how it began.
    /// </summary>
    public IReadOnlyList<byte> SkipBanner(CancellationToken cancel)
    {
        var giveUp = Clock.System.Now + LongestBanner;
        var scratch = new byte[256];
        for (var quietAt = Clock.System.Now + BannerQuiet; ;)
        {
            cancel.ThrowIfCancellationRequested();
            var now = Clock.System.Now;
            if (Read(scratch, 0, scratch.Length, Durations.Min(quietAt - now, Slice)) > 0 && now < giveUp)
            {
                quietAt = Clock.System.Now + BannerQuiet;
            }
            else if (now >= quietAt || now >= giveUp)
            {
                return _sinceRequest;
            }
        }
    }

    /// <summary>Carries on the Telnet negotiation, dropping any data, until it is done or the time is up.</summary>
    public void ListenUntil(Func<bool> isDone, TimeSpan patience, CancellationToken cancel)
    {
        var end = Clock.System.Now + patience;
        var scratch = new byte[256];
        Flush();
        for (var isLastLook = false; !isDone() && !isLastLook;)
        {
            cancel.ThrowIfCancellationRequested();
            isLastLook = Clock.System.Now >= end;
            Read(scratch, 0, scratch.Length, Slice);
        }
    }

    public void Dispose() => socket.Dispose();

    private int Receive(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        var read = socket.Read(buffer, offset, count, timeout);
        for (var round = 1; telnet is not null && read > 0; round++)
        {
            read = telnet.Decode(buffer, offset, read);
            Flush();
            if (_hasSent && telnet.IsBinary == false)
            {
                throw new IOException("The server left binary mode");
            }

            if (read > 0 || round == MostEmptyReads)
            {
                break;
            }

            read = socket.Read(buffer, offset, count, TimeSpan.Zero);
        }

        return read;
    }

    private void Flush()
    {
        try
        {
            if (telnet?.TakeOutput() is [_, ..] output)
            {
                socket.Write(output);
            }
        }
        catch (IOException)
        {
            // The next reads find the connection gone too, once they have taken the server's last words.
        }
    }
}
