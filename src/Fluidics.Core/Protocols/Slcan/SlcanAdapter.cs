namespace Fluidics.Lines;

/// <summary>
/// The SLCAN adapter on a port. It sees every byte that comes in, between exchanges too, and hands on each frame.
/// Its state is used under the bus's lock.
/// </summary>
internal sealed class SlcanAdapter(Action<CanFrame> deliver)
{
    /// <summary>How long an acknowledgement may take when it is not known whether the adapter gives any.</summary>
    private static readonly TimeSpan FirstAnswerTime = TimeSpan.FromMilliseconds(100);

    /// <summary>Some adapters restart when their port is opened, and are deaf for a second and a half.</summary>
    private static readonly TimeSpan LongestBoot = TimeSpan.FromSeconds(2.5);

    private static readonly int[] BitRates =
    [
        10_000,
        20_000,
        50_000,
        100_000,
        125_000,
        250_000,
        500_000,
        800_000,
        1_000_000,
    ];

    private readonly List<byte> _pending = [];
    private readonly byte[] _buffer = new byte[512];
    private int _generation = -1;
    private int _bitRate;
    private SlcanKind? _answer;
    private TimeSpan? _deafFor;
    private bool _hadHalfLine;

    /// <summary>Some adapters acknowledge nothing.</summary>
    public bool Acknowledges { get; private set; }

    public long BadLines { get; private set; }

    /// <summary>How many commands and frames it has turned down.</summary>
    public long Refusals { get; private set; }

    public (CheckResult Result, string Detail) Inspect()
    {
        var greeting = _deafFor switch
        {
            null => " It does not answer V, so each opening waits for it to start.",
            { Ticks: > 0 } time =>
                $" It was deaf for {Numbers.Format(time.TotalSeconds, "0.0")} s after the port was opened.",
            _ => "",
        };
        return (
            BadLines == 0 ? CheckResult.Info : CheckResult.Warning,
            $"It {(Acknowledges ? "acknowledges" : "does not acknowledge")} commands.{greeting}"
                + (_hadHalfLine ? " It held half a line, which was thrown away." : "")
                + $" Bad lines skipped: {BadLines}."
        );
    }

    /// <summary>Puts an adapter on the bus that has left it with its port open.</summary>
    public void SetUpAgain(DeviceLink link, CancellationToken cancel)
    {
        using var hold = link.HoldFrames(ref cancel);
        using var pass = link.Bus.Lock.Enter(link.Shared.IsUrgentHere, cancel);
        link.Trace.Note("setting the CAN adapter up again, since it refuses frames");
        SetUp(link, _bitRate, cancel);
    }

    /// <summary>Puts the adapter on the bus, once for each opening of the port.</summary>
    public void Open(DeviceLink link, int bitRate, CancellationToken cancel)
    {
        using var hold = link.HoldFrames(ref cancel);
        using var pass = link.Bus.Lock.Enter(link.Shared.IsUrgentHere, cancel);
        if (_generation == link.Bus.Port.Generation)
        {
            if (bitRate != _bitRate)
            {
                throw Require.Invalid(
                    $"The CAN bus is in use at {_bitRate} bit/s, so it cannot also run at {bitRate}. "
                        + "Give the same BaudRate, or disconnect the other devices on it."
                );
            }

            return;
        }

        link.Bus.Port.Tap = Take;
        _pending.Clear();
        SetUp(link, bitRate, cancel);
        (_generation, _bitRate) = (link.Bus.Port.Generation, bitRate);
    }

    /// <summary>
    /// Sends a frame that no device answers. False if the adapter, being one that acknowledges, did not take it.
    /// </summary>
    public bool Send(DeviceLink link, CanFrame frame, Effect effect, CancellationToken cancel)
    {
        using var hold = link.HoldFrames(ref cancel);
        using var pass = link.Bus.Lock.Enter(link.Shared.IsUrgentHere, cancel);
        var answer = Send(
            link,
            SlcanLine.Encode(frame),
            effect,
            Acknowledges ? link.Settings.Timeout : TimeSpan.Zero,
            cancel
        );
        return answer == SlcanKind.Accepted || (answer is null && !Acknowledges);
    }

    /// <summary>Takes in what has come unasked.</summary>
    public void Listen(DeviceLink link, CancellationToken cancel)
    {
        const int MostReads = 16;
        using var pass = link.Bus.Lock.Enter(link.Shared.IsUrgentHere, cancel);
        link.ThrowIfClosed();
        for (var reads = 0; reads < MostReads && Read(link, TimeSpan.Zero, cancel); reads++) { }
    }

    private void SetUp(DeviceLink link, int bitRate, CancellationToken cancel)
    {
        Greet(link, cancel);

        // An adapter that is closed already refuses C.
        Acknowledges = Send(link, SlcanLine.Encode("C"), Effect.Query, FirstAnswerTime, cancel) is not null;
        foreach (var command in new[] { $"S{Array.IndexOf(BitRates, bitRate)}", "O" })
        {
            var answer = Send(
                link,
                SlcanLine.Encode(command),
                Effect.Query,
                Acknowledges ? link.Settings.Timeout : FirstAnswerTime,
                cancel
            );
            Acknowledges = answer is not null;
            if (answer == SlcanKind.Refused)
            {
                throw link.Fail(
                    FluidError.DeviceRefused,
                    $"The CAN adapter refuses the command '{command}'. Check that it speaks the "
                        + $"Lawicel (SLCAN) protocol and can run at {bitRate} bit/s, and plug it in again.",
                    "BEL"
                );
            }
        }
    }

    /// <summary>
    /// Asks for the version until the adapter answers. The V also spoils half a frame that another program has left
    /// there: a bare line end, or the hex digit C, could complete that frame and put it on the bus.
    /// </summary>
    private void Greet(DeviceLink link, CancellationToken cancel)
    {
        SlcanKind? Ask() => Send(link, SlcanLine.Encode("V"), Effect.Query, FirstAnswerTime, cancel);
        var (began, badLines, tries) = (link.Clock.Now, BadLines, 1);
        var answer = Ask();
        for (; answer is null && link.Clock.Now - began < LongestBoot; tries++)
        {
            answer = Ask();
        }

        // An adapter that acknowledges nothing drops the first question if that ended half a line.
        _deafFor =
            answer is null ? null
            : tries > 2 ? link.Clock.Now - began
            : TimeSpan.Zero;

        // A slow adapter still owes answers, which would pass for those to the next commands.
        var quietAt = link.Clock.Now + (tries > 1 ? link.Settings.Timeout : TimeSpan.Zero);
        while (link.Clock.Now < quietAt)
        {
            Read(link, quietAt - link.Clock.Now, cancel);
        }

        _hadHalfLine = answer == SlcanKind.Refused && Ask() == SlcanKind.Accepted;

        // A start-up banner or a version in free text is no damage.
        BadLines = badLines;
    }

    private SlcanKind? Send(DeviceLink link, byte[] line, Effect effect, TimeSpan patience, CancellationToken cancel)
    {
        link.Exchange(new Unanswered(line, effect, () => _answer = null), cancel, resends: 0);
        for (var end = link.Clock.Now + patience; _answer is null;)
        {
            var left = end - link.Clock.Now;
            Read(link, left, cancel);
            if (left <= TimeSpan.Zero)
            {
                break;
            }
        }

        return _answer;
    }

    private bool Read(DeviceLink link, TimeSpan timeout, CancellationToken cancel)
    {
        try
        {
            var count = link.Bus.Port.Read(_buffer, 0, _buffer.Length, timeout, cancel);
            link.Trace.Add(TraceDirection.Received, [.. _buffer.Take(count)]);
            return count > 0;
        }
        catch (FluidException error)
        {
            error.At(link.Name, link.PortName);
            throw;
        }
    }

    private void Take(ArraySegment<byte> bytes)
    {
        _pending.AddRange(bytes);
        var at = 0;
        while (at < _pending.Count && SlcanLine.Read(_pending, at) is { Kind: not SlcanKind.Partial } line)
        {
            // The echo of the question is a V alone.
            var kind =
                _pending[at] == 'V' && line is { Kind: SlcanKind.Other, Length: > 2 } ? SlcanKind.Accepted : line.Kind;
            at += line.Length;
            BadLines += kind == SlcanKind.Bad ? 1 : 0;
            Refusals += kind == SlcanKind.Refused ? 1 : 0;
            _answer ??= kind is SlcanKind.Accepted or SlcanKind.Refused ? kind : null;
            if (line.Frame is { } frame)
            {
                deliver(frame);
            }
        }

        _pending.RemoveRange(0, at);
    }

    private sealed class Unanswered(byte[] line, Effect effect, Action sending) : Request<bool>
    {
        public override Effect Effect => effect;

        public override bool ExpectsReply => false;

        public override byte[] Encode(int attempt)
        {
            sending();
            return line;
        }

        public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet) => Lines.Scan.Skip(bytes.Count);

        public override bool Decode(byte[] frame) => true;
    }
}
