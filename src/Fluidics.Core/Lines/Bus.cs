using System.Collections.Concurrent;
using Fluidics.Timing;

namespace Fluidics.Lines;

/// <summary>
/// One port, shared by every device on it. It runs one exchange at a time under one deadline, keeps the
/// silence, removes the echo, and keeps a late reply from answering a later request.
/// </summary>
internal sealed class Bus(Endpoint endpoint, LineSettings settings, EchoMode echo)
{
    /// <summary>
    /// After stray bytes, more of them are expected for this long: USB adapters split a frame by up to 50 ms.
    /// </summary>
    private static readonly TimeSpan Straggle = TimeSpan.FromMilliseconds(60);

    private readonly ConcurrentDictionary<string, object> _shared = new();
    private readonly Reception _reception = new();
    private readonly byte[] _stray = new byte[256];
    private EchoMode _echo = echo;
    private TimeSpan _lastByte = TimeSpan.FromDays(-1);
    private TimeSpan _quietUntil;
    private TimeSpan _cautionUntil;

    // Whose reply is still owed to _reception, after a timeout or a cancellation.
    private ExchangeSettings? _owed;

    // Whether a cancellation ended the last exchange before its reply had been judged.
    private bool _isUnjudged;

    // The request that last met pure silence, and when it first went out.
    private (Request Request, TimeSpan SentAt)? _unanswered;

    public Port Port { get; } = new(endpoint, settings);

    public EchoMode Echo { get; } = echo;

    /// <summary>Whether the line echoes; Auto while that is not known.</summary>
    public EchoMode KnownEcho => _echo;

    public Clock Clock { get; } = endpoint.Clock;

    /// <summary>Held for each exchange, and for opening and closing.</summary>
    public PriorityLock Lock { get; } = new();

    public LineBookings Bookings { get; } = new();

    /// <summary>State that all users of this port share, made on first use.</summary>
    public T Shared<T>(string key, Func<T> create)
        where T : class => (T)_shared.GetOrAdd(key, _ => create());

    public void Forget(string key) => _shared.TryRemove(key, out _);

    /// <summary>Closes a port that has died unnoticed. The caller holds <see cref="Lock"/>.</summary>
    public void DropIfDead(ExchangeSettings settings, CancellationToken cancel)
    {
        try
        {
            Settle(settings, isUrgent: false, cancel);
        }
        catch (FluidException error) when (error.Error == FluidError.ConnectionLost)
        {
            settings.Trace.Note("connection lost");
        }
    }

    /// <summary>
    /// Makes the line fit for a request: waits out owed replies, stray bytes and the silence. Returns false when
    /// the line would not fall quiet. The caller holds <see cref="Lock"/>.
    /// </summary>
    public bool Settle(ExchangeSettings settings, bool isUrgent, CancellationToken cancel)
    {
        var caution = isUrgent ? TimeSpan.Zero : _cautionUntil;
        var now = Clock.Now;
        var giveUp =
            Durations.Max(now, Durations.Max(_quietUntil, caution)) + settings.Timeout + settings.Silence + Straggle;
        while (true)
        {
            var until = Durations.Max(_lastByte + settings.Silence, Durations.Max(_quietUntil, caution));
            var judgeAt = WhenOwedReplyIsWhole();
            var count = Port.Read(_stray, 0, _stray.Length, Durations.Min(until, judgeAt ?? until) - now, cancel);
            if (count > 0)
            {
                Discard(count, settings);
                if (now >= giveUp)
                {
                    return false;
                }
            }
            else if (now >= judgeAt)
            {
                JudgeOwedReply();
            }
            else if (now >= until)
            {
                _owed = null;
                return true;
            }

            now = Clock.Now;
        }
    }

    /// <summary>
    /// Sends a request once and waits for its reply. The caller holds <see cref="Lock"/> and has called
    /// <see cref="Settle"/>.
    /// </summary>
    public Attempt Exchange(Request request, int attempt, ExchangeSettings settings, CancellationToken cancel)
    {
        // The last look before the wire: nothing goes out behind a stop.
        cancel.ThrowIfCancellationRequested();
        var sent = request.Encode(attempt);
        Port.Write(sent);
        var sentAt = Clock.Now;
        settings.Trace.Add(TraceDirection.Sent, sent);
        _lastByte = sentAt + Port.Settings.WireTime(sent.Length);
        if (!request.ExpectsReply)
        {
            // An echo may still come, and Settle takes it off the line.
            _quietUntil = _echo == EchoMode.Off ? _lastByte : _lastByte + Straggle;
            return new Attempt(sent, [], []);
        }

        // Until the reply is in, it is owed: a cancellation leaves these set for the next Settle.
        var deadline = _lastByte + settings.Timeout + request.ExtraTime;
        _reception.Start(request, sent, _echo);
        (_owed, _quietUntil, _isUnjudged) = (settings, deadline + settings.LateWindow, true);

        var scan = Receive(deadline, cancel);
        _isUnjudged = false;
        return scan.Kind == ScanKind.Reply
            ? Accept(request, sent, sentAt, scan.Length, settings)
            : Miss(request, sent, sentAt, settings);
    }

    /// <summary>Forgets what was learned about the line, which has just been opened.</summary>
    public void Reset() =>
        (_echo, _owed, _unanswered, _quietUntil, _cautionUntil) = (Echo, null, null, TimeSpan.Zero, TimeSpan.Zero);

    private Scan Receive(TimeSpan deadline, CancellationToken cancel)
    {
        var scan = Scan.NeedMore;
        while (true)
        {
            // The time is taken before the read, so that a stalled thread still sees what came in time.
            var now = Clock.Now;
            var until = scan.Kind == ScanKind.AwaitQuiet ? _lastByte + scan.Quiet : deadline;
            var count = Port.Read(
                _reception.Buffer,
                _reception.Count,
                Reception.Capacity - _reception.Count,
                until - now,
                cancel
            );
            if (count > 0)
            {
                _lastByte = Clock.Now;
                _reception.Added(count);
                scan = _reception.Examine(isQuiet: false);
                if (scan.Kind is ScanKind.Reply or ScanKind.Reject || _reception.IsFull)
                {
                    return scan;
                }

                if (now >= deadline + scan.Quiet)
                {
                    // Bytes are still coming, so nothing that needs quiet can be trusted.
                    return Scan.Reject;
                }
            }
            else if (now >= until)
            {
                scan = _reception.Examine(isQuiet: true);
                if (scan.Kind != ScanKind.NeedMore || now >= deadline)
                {
                    return scan;
                }
            }
        }
    }

    private Attempt Accept(Request request, byte[] sent, TimeSpan sentAt, int length, ExchangeSettings settings)
    {
        var (before, reply, after) = _reception.Split(length);
        settings.Trace.Add(TraceDirection.Discarded, before);
        settings.Trace.Add(TraceDirection.Received, reply);
        settings.Trace.Add(TraceDirection.Discarded, after);
        _echo =
            _echo != EchoMode.Auto ? _echo
            : _reception.SawEcho ? EchoMode.On
            : EchoMode.Off;
        (_owed, _quietUntil) = (null, after.Length > 0 && Port.Tap is null ? _lastByte + Straggle : TimeSpan.Zero);

        // This may be a very late reply to an earlier attempt. Then the reply to this one is just as late.
        if (_unanswered is { } first && first.Request == request && settings.LateWindow > TimeSpan.Zero)
        {
            _cautionUntil = _lastByte + (sentAt - first.SentAt) + Straggle;
        }

        _unanswered = null;
        return new Attempt(sent, reply, []);
    }

    private Attempt Miss(Request request, byte[] sent, TimeSpan sentAt, ExchangeSettings settings)
    {
        var heard = _reception.Heard;
        settings.Trace.Add(TraceDirection.Discarded, heard);
        settings.Trace.Note(heard.Length == 0 ? "no reply" : "no valid reply");
        if (heard.Length == 0 && _unanswered?.Request != request)
        {
            _unanswered = (request, sentAt);
        }

        // The adapter may have been swapped for one that echoes, or one that does not.
        _echo = Echo;
        return new Attempt(sent, null, heard);
    }

    /// <summary>Null unless a cancelled exchange has a reply that only quiet can end.</summary>
    private TimeSpan? WhenOwedReplyIsWhole() =>
        _owed is not null
        && _isUnjudged
        && _reception.Count > 0
        && _reception.Examine(isQuiet: false) is { Kind: ScanKind.AwaitQuiet } scan
            ? _lastByte + scan.Quiet
            : null;

    /// <summary>A stop that follows must not wait out the timeout for a reply that has come.</summary>
    private void JudgeOwedReply()
    {
        _isUnjudged = false;
        if (_reception.Examine(isQuiet: true).Kind == ScanKind.Reply)
        {
            (_owed, _unanswered, _quietUntil) = (null, null, _lastByte + Straggle);
        }
    }

    private void Discard(int count, ExchangeSettings settings)
    {
        _lastByte = Clock.Now;
        (_owed ?? settings).Trace.Add(TraceDirection.Discarded, [.. _stray.Take(count)]);
        if (_owed is not null && _reception.Count + count <= Reception.Capacity)
        {
            Array.Copy(_stray, 0, _reception.Buffer, _reception.Count, count);
            _reception.Added(count);
            if (_reception.Examine(isQuiet: false) is { Kind: ScanKind.Reply } late)
            {
                (_owed, _unanswered, _quietUntil) = (null, null, TimeSpan.Zero);
                if (_reception.Split(late.Length).After.Length == 0)
                {
                    return;
                }
            }
        }

        // Where devices speak unasked, bytes between exchanges are no sign of trouble.
        if (Port.Tap is null)
        {
            _quietUntil = Durations.Max(_quietUntil, _lastByte + Straggle);
        }
    }
}
