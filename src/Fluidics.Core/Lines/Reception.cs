namespace Fluidics.Lines;

/// <summary>The bytes that follow one request: its echo, noise and the reply. It does no I/O and never grows.</summary>
internal sealed class Reception
{
    /// <summary>The most that one exchange takes in. The longest real reply is under 300 bytes.</summary>
    public const int Capacity = 4096;

    private Request? _request;
    private byte[] _sent = [];
    private EchoMode _echo;
    private int _echoAt;
    private int _scanned;

    public byte[] Buffer { get; } = new byte[Capacity];

    public int Count { get; private set; }

    public bool IsFull => Count == Capacity;

    public bool SawEcho => _echoAt >= 0;

    /// <summary>Everything received but the echo.</summary>
    public byte[] Heard => SawEcho ? [.. Slice(0, _echoAt), .. Slice(_echoAt + _sent.Length, Count)] : Slice(0, Count);

    public void Start(Request request, byte[] sent, EchoMode echo) =>
        (_request, _sent, _echo, _echoAt, _scanned, Count) = (request, sent, echo, -1, 0, 0);

    /// <summary>Takes note of bytes that were read into <see cref="Buffer"/> at <see cref="Count"/>.</summary>
    public void Added(int count) => Count += count;

    /// <summary>Looks for the reply in what has come so far. Never returns a skip.</summary>
    public Scan Examine(bool isQuiet)
    {
        if (_echo != EchoMode.Off && !SawEcho)
        {
            _echoAt = FindEcho();
            if (SawEcho)
            {
                _scanned = _echoAt + _sent.Length;
            }
            else if (_echo == EchoMode.On)
            {
                return Scan.NeedMore;
            }
        }

        while (_scanned < Count)
        {
            // The start of an echo can be a valid reply too: three zeros are, on a Xavitech pump.
            if (_echo == EchoMode.Auto && !SawEcho && !isQuiet && MatchesSent(_scanned))
            {
                break;
            }

            var scan = _request!.Scan(new ArraySegment<byte>(Buffer, _scanned, Count - _scanned), isQuiet);
            if (scan.Kind != ScanKind.Skip && !(isQuiet && scan.Kind is ScanKind.NeedMore or ScanKind.AwaitQuiet))
            {
                return scan;
            }

            _scanned += Math.Max(1, scan.Length);
        }

        return Scan.NeedMore;
    }

    /// <summary>Splits what was heard around a reply of this length.</summary>
    public (byte[] Before, byte[] Reply, byte[] After) Split(int length) =>
        (
            SawEcho ? [.. Slice(0, _echoAt), .. Slice(_echoAt + _sent.Length, _scanned)] : Slice(0, _scanned),
            Slice(_scanned, _scanned + length),
            Slice(_scanned + length, Count)
        );

    public byte[] Slice(int start, int end)
    {
        if (end <= start)
        {
            return [];
        }

        var part = new byte[end - start];
        Array.Copy(Buffer, start, part, 0, part.Length);
        return part;
    }

    private int FindEcho()
    {
        for (var at = 0; at + _sent.Length <= Count; at++)
        {
            if (MatchesSent(at))
            {
                return at;
            }
        }

        return -1;
    }

    private bool MatchesSent(int at)
    {
        for (var i = 0; i < _sent.Length && at + i < Count; i++)
        {
            if (Buffer[at + i] != _sent[i])
            {
                return false;
            }
        }

        return true;
    }
}
