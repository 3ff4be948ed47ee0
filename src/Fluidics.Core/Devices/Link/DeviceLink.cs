using Fluidics.Lines;
using Fluidics.Timing;

namespace Fluidics;

/// <summary>
/// One connection's way to its unit: taking turns, resending what is safe, and reopening a lost port.
/// </summary>
internal sealed class DeviceLink
{
    public const int DefaultRetryCount = 2;

    private static readonly TimeSpan DefaultStopTimeout = TimeSpan.FromSeconds(30);

    private readonly SilenceWatch _silence;
    private volatile bool _isClosed;
    private bool _isIdentifying;
    private int _verifiedGeneration = -1;
    private int _departures;

    // Whether the run of frames that holds the unit has sent any yet.
    private bool _isMidRun;

    public DeviceLink(DeviceFamily family, ConnectionOptions options)
    {
        (Family, Options, Name, Router) = (family, options, options.Name ?? family.Title, options.Via?.Link);
        Router?.ThrowIfClosed();
        var endpoint = Router?.Bus.Port.Endpoint
            ?? options.Endpoint
            ?? Endpoint.Parse(
                options.Port ?? throw Require.Invalid($"Give the Port of the {family.Title}; Get-FluidPort lists them.")
            );
        PortName = Router?.PortName ?? endpoint.Name;
        IsReadOnly = options.ReadOnly || Router is { IsReadOnly: true };
        RetryCount = options.RetryCount ?? Router?.RetryCount ?? DefaultRetryCount;
        Trace = new DeviceTrace(PortName, endpoint.Clock, () => Name, family.DescriberFor(endpoint));
        try
        {
            Bus = Router is null
                ? BusPool.Lease(endpoint, family.LineFor(options, endpoint.HasParity), options.Echo)
                : BusPool.Retain(Router.Bus);
        }
        catch (FluidException error)
        {
            throw error.At(Name, PortName);
        }

        Settings = MakeSettings();
        Shared = Bus.Shared(family.UnitKey(options), () => new SharedDeviceState());
        _silence = new SilenceWatch(this);
        Shared.CountConnection(1);
        Router?.Shared.AddModule(Shared);
    }

    public static TimeSpan DefaultTimeout { get; } = TimeSpan.FromMilliseconds(500);

    public DeviceFamily Family { get; }

    /// <summary>The options as completed by the family.</summary>
    public ConnectionOptions Options { get; }

    public string Name { get; set; }

    public string PortName { get; }

    public bool IsReadOnly { get; }

    public int RetryCount { get; }

    public TimeSpan StopTimeout => Options.StopTimeout ?? Router?.StopTimeout ?? DefaultStopTimeout;

    /// <summary>Set once the end of the process has stopped the device. It then takes no more changes.</summary>
    public bool IsStoppedOnExit { get; set; }

    /// <summary>The connection that routes to this one, if any.</summary>
    public DeviceLink? Router { get; }

    public Bus Bus { get; }

    public SharedDeviceState Shared { get; }

    public ExchangeSettings Settings { get; private set; }

    public DeviceTrace Trace { get; }

    public Clock Clock => Bus.Clock;

    public LineStatistics Statistics { get; } = new();

    /// <summary>
    /// Asks the device who it is, and throws if it is not the one expected. Run after each opening of the port.
    /// </summary>
    public Action<CancellationToken>? Verify { get; set; }

    public DeviceState State =>
        _isClosed || Router?.State == DeviceState.Closed ? DeviceState.Closed
        : Bus.Port.IsOpen && _verifiedGeneration == Bus.Port.Generation ? DeviceState.Connected
        : DeviceState.Lost;

    public FluidException Fail(FluidError error, string reason, string? deviceCode = null) =>
        new FluidException(error, reason) { DeviceCode = deviceCode }.At(Name, PortName);

    /// <summary>
    /// Whether an error says that the device could not be reached, so that a later try may fare better.
    /// </summary>
    public bool IsOutOfReach(FluidException error) =>
        error.IsLineFault
        || error.Error == FluidError.WrongDevice
        || (error.Error == FluidError.DeviceRefused && Router is not null);

    /// <summary>
    /// Takes the unit for one change, behind any stop that stands. From here on <paramref name="cancel"/> also fires
    /// on a stop.
    /// </summary>
    public OperationScope BeginChange(ref CancellationToken cancel)
    {
        ThrowIfClosed();
        ThrowIfReadOnly();
        if (Shared.ChangeLock.IsMine)
        {
            return new OperationScope(this, ref cancel).HoldChanges(FindStopAhead);
        }

        if (Shared.FrameLock.IsMine)
        {
            throw new InvalidOperationException("BeginChange comes before HoldFrames: the other order can deadlock.");
        }

        var stop = AskedChange.TakeStopToken(Shared) ?? Shared.StopToken;
        if (!PartLedger.IsChangeDescribed)
        {
            ChangeGate.ThrowIfShutOnThisThread(this);
        }

        Shared.Parts.ForgetUnlessDescribed();
        return new OperationScope(this, ref cancel, stop).HoldChanges(FindStopAhead);
    }

    /// <summary>
    /// Keeps other threads' frames to this unit out of a run of exchanges. The port is not reopened in the middle of
    /// one.
    /// </summary>
    public OperationScope HoldFrames(ref CancellationToken cancel)
    {
        var isOutermost = !Shared.FrameLock.IsMine;
        var scope = new OperationScope(this, ref cancel).HoldFrames();
        _isMidRun &= !isOutermost;
        return scope;
    }

    /// <summary>Lets a stop end a wait that locks nothing.</summary>
    public OperationScope BeginWait(ref CancellationToken cancel) => new(this, ref cancel);

    /// <summary>
    /// Sends a request and returns its reply, resending it if that is safe. An unanswered change is
    /// <see cref="FluidError.OutcomeUnknown"/>.
    /// </summary>
    /// <param name="resends">For probes, and for actions that their protocol makes safe to repeat.</param>
    public TReply Exchange<TReply>(Request<TReply> request, CancellationToken cancel, int? resends = null)
    {
        if (request.Effect != Effect.Query)
        {
            ThrowIfReadOnly();
        }

        resends ??= request.Effect == Effect.Action ? 0 : RetryCount;
        try
        {
            using var hold = HoldFrames(ref cancel);
            var heard = Array.Empty<byte>();
            var receivedBefore = Bus.Port.BytesReceived;
            for (var number = 0; ; number++)
            {
                _silence.GiveWay(cancel);
                var attempt = Send(request, number, mayResend: resends > 0, cancel);
                if (attempt.Reply is { } frame && request.ReportsSilence(frame))
                {
                    attempt = attempt with { Reply = null };
                }

                Statistics.Count(attempt, number);
                _silence.Note(attempt);
                if (attempt.Reply is { } reply)
                {
                    return request.Decode(reply);
                }

                heard = attempt.Heard.Length > 0 ? attempt.Heard : heard;
                if (number >= resends)
                {
                    if (_verifiedGeneration >= 0 && Bus.Port.BytesReceived == receivedBefore)
                    {
                        _silence.SuspectPort();
                    }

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
        if (State == DeviceState.Connected || (_isIdentifying && Shared.FrameLock.IsMine))
        {
            return;
        }

        using var hold = HoldFrames(ref cancel);
        var generation = Open(cancel);
        if (_verifiedGeneration == generation)
        {
            return;
        }

        Shared.NotePortGeneration(generation);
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
        Bus.Shared(Family.UnitKey(Options), () => Shared);
    }

    /// <summary>Changes the line settings of the port, for every device on it.</summary>
    public void Retune(LineSettings settings, CancellationToken cancel)
    {
        // It may be past cancelling, so it must not wait behind a stop that waits for it.
        using var pass = Bus.Lock.Enter(isUrgent: true, cancel);
        Bus.Port.Retune(settings, cancel);
        (Options.BaudRate, Options.Parity, Options.StopBits) = (settings.BaudRate, settings.Parity, settings.StopBits);
        Settings = MakeSettings();
        Trace.Note($"line set to {settings}");
    }

    /// <summary>
    /// Keeps all but urgent traffic off the unit and its line, until the result is disposed on any thread.
    /// </summary>
    public IDisposable BarTraffic()
    {
        IDisposable[] bars = [Shared.ChangeLock.Bar(), Shared.FrameLock.Bar(), Bus.Lock.Bar()];
        return new Undo(() => Array.ForEach(bars, bar => bar.Dispose()));
    }

    /// <summary>Cancels the unit's work, then sends a command on this thread, ahead of all other traffic.</summary>
    public void Interrupt(Action<CancellationToken> send, CancellationToken cancel)
    {
        ThrowIfClosed();
        ThrowIfReadOnly();
        using var bars = BarTraffic();
        Shared.CancelWork();
        Shared.RunUrgently(send, cancel);
    }

    /// <summary>Ends the connection. The last one to a unit cancels its work.</summary>
    public void Close()
    {
        lock (Statistics)
        {
            if (_isClosed)
            {
                return;
            }

            _isClosed = true;
        }

        if (Shared.CountConnection(-1) == 0)
        {
            Shared.CancelWork();
        }

        BusPool.Release(Bus);
        Trace.Dispose();
    }

    /// <summary>
    /// Refuses changes until the result is disposed, so that none comes between the last stop and the closing.
    /// </summary>
    public IDisposable BeginLeaving()
    {
        Interlocked.Increment(ref _departures);
        return new Undo(() => Interlocked.Decrement(ref _departures));
    }

    public void ThrowIfLeaving()
    {
        if (Volatile.Read(ref _departures) > 0 || Router?._departures > 0)
        {
            throw Fail(
                FluidError.DeviceNotFound,
                "The device is being disconnected, so it takes no more changes. "
                    + "Connect it again with Connect-FluidDevice."
            );
        }
    }

    public void ThrowIfReadOnly()
    {
        if (IsReadOnly)
        {
            throw Fail(
                FluidError.ReadOnly,
                "The connection is read-only, so nothing was sent. "
                    + "Connect again without -ReadOnly to change the device."
            );
        }
    }

    public void ThrowIfClosed()
    {
        if (State == DeviceState.Closed)
        {
            throw Fail(
                FluidError.DeviceNotFound,
                "The device is disconnected. Connect it again with Connect-FluidDevice."
            );
        }
    }

    private Attempt Send(Request request, int number, bool mayResend, CancellationToken cancel)
    {
        // A port found dead before anything is sent is mended once. In the middle of a run of frames it is not:
        // the device may have restarted, and forgotten what the earlier frames told it.
        for (var mayReopen = !_isMidRun; ; mayReopen = false)
        {
            if (!_isMidRun)
            {
                EnsureVerified(cancel);
            }

            using var pass = Bus.Lock.Enter(Shared.IsUrgentHere, cancel);
            var (isSending, receivedBefore) = (false, Bus.Port.BytesReceived);
            try
            {
                ThrowIfClosed();
                if (!_isIdentifying && _verifiedGeneration != Bus.Port.Generation)
                {
                    throw Fail(
                        FluidError.ConnectionLost,
                        "The port was reopened in the middle of the command. "
                            + "Check the state of the device, then run the command again."
                    );
                }

                if (
                    !Bus.Settle(Settings, Shared.IsUrgentHere, cancel)
                    && request.Effect != Effect.Query
                    && !Shared.IsUrgentHere
                )
                {
                    throw ExchangeErrors.NeverQuiet(this, isResend: number > 0);
                }

                if (Bus.Port.IsSuspect)
                {
                    Trace.Note("connecting to the server again, since it has gone silent");
                    Bus.Port.Reconnect(cancel);
                }

                _isMidRun = isSending = true;
                return Bus.Exchange(request, number, Settings, cancel);
            }
            catch (FluidException error) when (error.Error == FluidError.ConnectionLost)
            {
                Trace.Note("connection lost");

                // A server that has rebooted, or a firewall, resets a forgotten connection only when a request comes.
                var wasForgotten = Bus.Port.Endpoint.CanDieSilently && Bus.Port.BytesReceived == receivedBefore;
                var mayAskAgain = wasForgotten && mayResend && request.Effect == Effect.Query;
                if (!mayReopen || _isIdentifying || (isSending ? !mayAskAgain : _isMidRun))
                {
                    throw request.Effect != Effect.Query && (isSending || number > 0)
                        ? ExchangeErrors.LostAfterChange(error)
                        : error;
                }

                _isMidRun = false;
            }
        }
    }

    private int Open(CancellationToken cancel)
    {
        using var pass = Bus.Lock.Enter(Shared.IsUrgentHere, cancel);
        ThrowIfClosed();
        var isReopening = _verifiedGeneration >= 0;
        if (Bus.Port.IsOpen)
        {
            // The port may have died while its other devices were idle.
            Bus.DropIfDead(Settings, cancel);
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
                throw new FluidException(
                    FluidError.ConnectionLost,
                    $"The connection was lost, and the port cannot be opened again yet. {error.Reason}",
                    error
                );
            }

            if (isReopening)
            {
                Statistics.Reopened();
                Trace.Note("port reopened");
            }
        }

        return Bus.Port.Generation;
    }

    private StopRequest? FindStopAhead()
    {
        ThrowIfLeaving();
        if (IsStoppedOnExit && Departure.IsExiting)
        {
            throw Fail(FluidError.OperationStopped, "The process is ending, so the device takes no more changes.");
        }

        return Shared.Stops.Find(request => request.Goal.KeepsChangesOut)
            ?? Router?.Shared.Stops.Find(request => request.Goal is SafeStateGoal);
    }

    private ExchangeSettings MakeSettings()
    {
        var timeout = Options.Timeout ?? Router?.Settings.Timeout ?? DefaultTimeout + Bus.Port.Endpoint.Latency;
        var silence = Durations.Max(
            Family.Silence(Bus.Port.Settings),
            Options.Silence ?? Router?.Settings.Silence ?? TimeSpan.Zero
        );
        return new ExchangeSettings(Trace, timeout, Options.LateWindow ?? timeout, silence);
    }
}
