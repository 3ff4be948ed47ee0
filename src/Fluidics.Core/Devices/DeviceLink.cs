using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics;

/// <summary>One connection's way to its unit: taking turns, resending what is safe, and reopening a lost port.</summary>
internal sealed class DeviceLink
{
    public const int DefaultRetryCount = 2;

    private readonly DeviceLink? _router;
    private volatile bool _isClosed;
    private bool _isIdentifying;
    private int _verifiedGeneration = -1;

    // Whether the run of frames that holds the unit has sent any yet.
    private bool _isMidRun;

    public DeviceLink(DeviceFamily family, ConnectionOptions options)
    {
        (Family, Options, Name, _router) = (family, options, options.Name ?? family.Title, options.Via?.Link);
        _router?.ThrowIfClosed();
        var endpoint = _router?.Bus.Port.Endpoint ?? options.Endpoint
            ?? Endpoint.Parse(options.Port ?? throw Require.Invalid($"Give the Port of the {family.Title}; Get-FluidPort lists them."));
        PortName = _router?.PortName ?? endpoint.Name;
        IsReadOnly = options.ReadOnly || _router is { IsReadOnly: true };
        RetryCount = options.RetryCount ?? _router?.RetryCount ?? DefaultRetryCount;
        Trace = new DeviceTrace(PortName, endpoint.Clock, () => Name, family.Describe);
        try
        {
            Bus = _router is null ? BusPool.Lease(endpoint, family.LineFor(options, endpoint.HasParity), options.Echo) : BusPool.Retain(_router.Bus);
        }
        catch (FluidException error)
        {
            throw error.At(Name, PortName);
        }

        Talker = MakeTalker();
        Unit = Bus.Shared(family.UnitKey(options), () => new Unit());
        Unit.Connected(1);
        _router?.Unit.Routes(Unit);
    }

    public static TimeSpan DefaultTimeout { get; } = TimeSpan.FromMilliseconds(500);

    public DeviceFamily Family { get; }

    /// <summary>The options as completed by the family.</summary>
    public ConnectionOptions Options { get; }

    public string Name { get; set; }

    public string PortName { get; }

    public bool IsReadOnly { get; }

    public int RetryCount { get; }

    public Bus Bus { get; }

    public Unit Unit { get; }

    public Talker Talker { get; private set; }

    public DeviceTrace Trace { get; }

    public Clock Clock => Bus.Clock;

    public LineStatistics Statistics { get; } = new();

    /// <summary>Asks the device who it is, and throws if it is not the one expected. Run after each opening of the port.</summary>
    public Action<CancellationToken>? Verify { get; set; }

    public DeviceState State =>
        _isClosed || _router?.State == DeviceState.Closed ? DeviceState.Closed
        : Bus.Port.IsOpen && _verifiedGeneration == Bus.Port.Generation ? DeviceState.Connected
        : DeviceState.Lost;

    public FluidException Fail(FluidError error, string reason, string? deviceCode = null) =>
        new FluidException(error, reason) { DeviceCode = deviceCode }.At(Name, PortName);

    /// <summary>Takes the unit for one change. From here on <paramref name="cancel"/> also fires on a stop.</summary>
    public Turn Reserve(ref CancellationToken cancel)
    {
        ThrowIfClosed();
        ThrowIfReadOnly();
        return Unit.Frames.IsMine && !Unit.Changes.IsMine
            ? throw new InvalidOperationException("Reserve comes before Hold: the other order can deadlock.")
            : new Turn(Unit, Unit.Changes, Trace, ref cancel);
    }

    /// <summary>Keeps other threads' frames to this unit out of a run of exchanges. The port is not reopened in the middle of one.</summary>
    public Turn Hold(ref CancellationToken cancel)
    {
        var isOutermost = !Unit.Frames.IsMine;
        var turn = new Turn(Unit, Unit.Frames, Trace, ref cancel);
        _isMidRun &= !isOutermost;
        return turn;
    }

    /// <summary>Lets a stop end a wait that locks nothing.</summary>
    public Turn Stoppable(ref CancellationToken cancel) => new(Unit, null, Trace, ref cancel);

    /// <summary>Sends a request and returns its reply, resending it if that is safe. An unanswered change is <see cref="FluidError.OutcomeUnknown"/>.</summary>
    public TReply Exchange<TReply>(Request<TReply> request, CancellationToken cancel) =>
        Exchange(request, request.Effect == Effect.Action ? 0 : RetryCount, cancel);

    /// <summary>As above with a given number of resends: for probes, and for actions that their protocol makes safe to repeat.</summary>
    public TReply Exchange<TReply>(Request<TReply> request, int resends, CancellationToken cancel)
    {
        if (request.Effect != Effect.Query)
        {
            ThrowIfReadOnly();
        }

        try
        {
            using var hold = Hold(ref cancel);
            var heard = Array.Empty<byte>();
            for (var number = 0; ; number++)
            {
                var attempt = Send(request, number, cancel);
                Statistics.Count(attempt, number);
                if (attempt.Reply is { } reply)
                {
                    return request.Decode(reply);
                }

                heard = attempt.Heard.Length > 0 ? attempt.Heard : heard;
                if (number >= resends)
                {
                    throw ExchangeErrors.Unanswered(this, request.Effect, attempt.Sent, heard, number + 1);
                }
            }
        }
        catch (FluidException error)
        {
            error.At(Name, PortName);
            throw;
        }
    }

    /// <summary>Opens the port if it is not open, and checks who answers if that has not been done since.</summary>
    public void EnsureVerified(CancellationToken cancel)
    {
        ThrowIfClosed();
        if (State == DeviceState.Connected || (_isIdentifying && Unit.Frames.IsMine))
        {
            return;
        }

        using var hold = Hold(ref cancel);
        var generation = Open(cancel);
        if (_verifiedGeneration == generation)
        {
            return;
        }

        _isIdentifying = true;
        try
        {
            Verify?.Invoke(cancel);
            _verifiedGeneration = generation;
        }
        finally
        {
            _isIdentifying = false;
        }
    }

    /// <summary>Follows a unit that has taken a new address. Its locks and state go with it.</summary>
    public void Readdress(int address)
    {
        Bus.Forget(Family.UnitKey(Options));
        Options.Address = address;
        Bus.Forget(Family.UnitKey(Options));
        Bus.Shared(Family.UnitKey(Options), () => Unit);
    }

    /// <summary>Changes the line settings of the port, for every device on it.</summary>
    public void Retune(LineSettings settings, CancellationToken cancel)
    {
        using var pass = Bus.Gate.Enter(Unit.IsUrgentHere, cancel);
        Bus.Port.Retune(settings, cancel);
        (Options.BaudRate, Options.Parity, Options.StopBits) = (settings.BaudRate, settings.Parity, settings.StopBits);
        Talker = MakeTalker();
        Trace.Note($"line set to {settings}");
    }

    /// <summary>Cancels the unit's work, then runs <paramref name="halt"/> with the bus kept clear of all but other stops.</summary>
    public void Interrupt(Action<CancellationToken> halt, CancellationToken cancel)
    {
        ThrowIfClosed();
        ThrowIfReadOnly();
        using var changes = Unit.Changes.Bar();
        using var frames = Unit.Frames.Bar();
        using var bus = Bus.Gate.Bar();
        Unit.CancelWork();
        Unit.RunUrgently(halt, cancel);
    }

    /// <summary>Ends the connection. The last one to a unit cancels its work and gives the clean-up a moment.</summary>
    public void Close()
    {
        lock (Statistics)
        {
            if (_isClosed)
            {
                return;
            }

            Unit.Connected(-1);
            if (Unit.Connections == 0)
            {
                Unit.CancelWork();
                AwaitCleanUp();
            }

            _isClosed = true;
        }

        BusPool.Release(Bus);
        Trace.Dispose();
    }

    public void ThrowIfReadOnly()
    {
        if (IsReadOnly)
        {
            throw Fail(FluidError.ReadOnly, "The connection is read-only, so nothing was sent. Connect again without -ReadOnly to change the device.");
        }
    }

    public void ThrowIfClosed()
    {
        if (State == DeviceState.Closed)
        {
            throw Fail(FluidError.DeviceNotFound, "The device is disconnected. Connect it again with Connect-FluidDevice.");
        }
    }

    private Attempt Send(Request request, int number, CancellationToken cancel)
    {
        // A port found dead before anything is sent is mended once. In the middle of a run of frames it is not:
        // the device may have restarted, and forgotten what the earlier frames told it.
        for (var mayReopen = !_isMidRun; ; mayReopen = false)
        {
            if (!_isMidRun)
            {
                EnsureVerified(cancel);
            }

            using var pass = Bus.Gate.Enter(Unit.IsUrgentHere, cancel);
            var isSending = false;
            try
            {
                ThrowIfClosed();
                if (!_isIdentifying && _verifiedGeneration != Bus.Port.Generation)
                {
                    throw Fail(FluidError.ConnectionLost, "The port was reopened in the middle of the command. Check the state of the device, then run the command again.");
                }

                if (!Bus.Settle(Talker, Unit.IsUrgentHere, cancel) && request.Effect != Effect.Query && !Unit.IsUrgentHere)
                {
                    throw ExchangeErrors.NeverQuiet(this, isResend: number > 0);
                }

                _isMidRun = isSending = true;
                return Bus.Exchange(request, number, Talker, cancel);
            }
            catch (FluidException error) when (error.Error == FluidError.ConnectionLost)
            {
                Trace.Note("connection lost");
                if (isSending || !mayReopen || _isIdentifying || _isMidRun)
                {
                    throw request.Effect != Effect.Query && (isSending || number > 0) ? ExchangeErrors.LostAfterChange(error) : error;
                }
            }
        }
    }

    private int Open(CancellationToken cancel)
    {
        using var pass = Bus.Gate.Enter(Unit.IsUrgentHere, cancel);
        ThrowIfClosed();
        var isReopening = _verifiedGeneration >= 0;
        if (Bus.Port.IsOpen)
        {
            // The port may have died while its other devices were idle.
            Bus.DropIfDead(Talker, cancel);
        }

        if (!Bus.Port.IsOpen)
        {
            try
            {
                Bus.Port.Open(cancel);
                Bus.Reset();
            }
            catch (FluidException error) when (isReopening)
            {
                throw new FluidException(FluidError.ConnectionLost, $"The connection was lost, and the port cannot be opened again yet. {error.Reason}", error);
            }

            if (isReopening)
            {
                Statistics.Reopened();
                Trace.Note("port reopened");
            }
        }

        return Bus.Port.Generation;
    }

    private void AwaitCleanUp()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        try
        {
            Unit.Changes.Enter(isUrgent: false, patience.Token).Dispose();
        }
        catch (OperationCanceledException)
        {
            // The device is not answering, and closing must not wait for it.
        }
    }

    private Talker MakeTalker()
    {
        var timeout = Options.Timeout ?? _router?.Talker.Timeout ?? DefaultTimeout + Bus.Port.Endpoint.Latency;
        var silence = Durations.Max(Family.Silence(Bus.Port.Settings), Options.Silence ?? _router?.Talker.Silence ?? TimeSpan.Zero);
        return new Talker(Trace, timeout, Options.LateWindow ?? timeout, silence);
    }
}
