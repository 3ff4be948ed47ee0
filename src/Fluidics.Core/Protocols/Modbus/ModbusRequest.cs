using Fluidics.Lines;

namespace Fluidics.Modbus;

/// <summary>
/// One Modbus request. Its reply is known by its first bytes and cut by its length, never by silence, which USB
/// adapters and networks do not keep.
/// </summary>
internal sealed class ModbusRequest : Request<byte[]>
{
    private const int RefusalLength = 3;

    private readonly byte[] _body;

    // What a good reply holds between its function code and its data.
    private readonly byte[] _head;
    private readonly int _replyLength;
    private readonly byte[] _units;

    // How each frame that could answer the last sending begins, and how long it is.
    private (byte[] Start, int Length)[] _answers = [];
    private int _sendings;
    private int _turnedBack;

    private ModbusRequest(byte[] body, byte[] head, int dataLength, Effect effect, byte? alsoFrom)
    {
        (_body, _head, Effect) = (body, head, effect);
        _replyLength = 2 + head.Length + dataLength;
        _units = alsoFrom is { } other ? [body[0], other] : [body[0]];
    }

    public override Effect Effect { get; }

    public override TimeSpan ExtraTime => Line?.WireTime(_replyLength + Framing.Overhead) ?? TimeSpan.Zero;

    /// <summary>The line that carries the reply, which may be long.</summary>
    public LineSettings? Line { get; set; }

    public ModbusFraming Framing { get; set; } = ModbusRtuFraming.Instance;

    /// <summary>The exception with which a gateway answered the last sending in the unit's place, if it did.</summary>
    public byte? GatewayCode { get; private set; }

    /// <summary>False if a gateway has turned every sending back.</summary>
    public bool MayHaveArrived => _turnedBack < _sendings;

    /// <summary>The frame of the last sending.</summary>
    public byte[] Sent { get; private set; } = [];

    public static ModbusRequest Read(byte unit, ModbusFunction function, ushort start, ushort count)
    {
        var length = function is ModbusFunction.ReadCoils or ModbusFunction.ReadInputs ? (count + 7) / 8 : count * 2;
        byte[] body = [unit, (byte)function, .. ModbusFrame.PackWords(start, count)];
        return new(body, [(byte)length], length, Effect.Query, null);
    }

    /// <param name="alsoFrom">A second address that may answer: the new one, when the write changes it.</param>
    public static ModbusRequest Write(
        byte unit,
        ModbusFunction function,
        ushort start,
        int count,
        byte[] data,
        Effect effect,
        byte? alsoFrom = null
    )
    {
        var range = ModbusFrame.PackWords(start, (ushort)count);
        return new([unit, (byte)function, .. range, (byte)data.Length, .. data], range, 0, effect, alsoFrom);
    }

    public override byte[] Encode(int attempt)
    {
        var frame = Sent = Framing.Wrap(_body);
        (byte[], int) Answer(int bodyLength, byte[] start) =>
            ([.. Framing.ReplyHeader(frame, bodyLength), .. start], bodyLength + Framing.Overhead);

        var refusal = (byte)(_body[1] | ModbusFrame.ExceptionFlag);
        _answers =
        [
            .. _units.Select(unit => Answer(_replyLength, [unit, _body[1], .. _head])),
            .. _units.Select(unit => Answer(RefusalLength, [unit, refusal])),
        ];
        _sendings++;
        GatewayCode = null;
        return frame;
    }

    public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet)
    {
        foreach (var (start, length) in _answers)
        {
            if (!BeginsAs(bytes, start))
            {
                continue;
            }

            if (bytes.Count < length)
            {
                return Lines.Scan.NeedMore;
            }

            if (Framing.IsIntact(bytes.Array!, bytes.Offset, length))
            {
                return Lines.Scan.Reply(length);
            }
        }

        return Lines.Scan.Skip(1);
    }

    public override bool ReportsSilence(byte[] frame)
    {
        var code = RefusalIn(Framing.Unwrap(frame));
        var isPassing =
            Framing is ModbusTcpFraming
            && (code == ModbusCodes.Busy || (code == ModbusCodes.DeviceFailure && Effect == Effect.Query));
        GatewayCode = isPassing || code is ModbusCodes.NoPath or ModbusCodes.NoAnswer ? code : null;
        _turnedBack += GatewayCode is ModbusCodes.NoPath or ModbusCodes.Busy ? 1 : 0;
        return GatewayCode is not null;
    }

    /// <summary>The body of the reply, in which the data of a read begins at byte 3.</summary>
    public override byte[] Decode(byte[] frame)
    {
        var body = Framing.Unwrap(frame);
        return RefusalIn(body) is { } code ? throw Refused(code) : body;
    }

    public override string ToString() => ModbusText.Request(_body);

    private static bool BeginsAs(ArraySegment<byte> bytes, byte[] start)
    {
        for (var i = 0; i < bytes.Count && i < start.Length; i++)
        {
            if (bytes.Array![bytes.Offset + i] != start[i])
            {
                return false;
            }
        }

        return true;
    }

    private static string Advice(byte code) =>
        code switch
        {
            ModbusCodes.IllegalFunction => "Check that the device at this address is of the type that you connected.",
            ModbusCodes.IllegalAddress =>
                "Check the register and the count against the register map: no request may touch a hole in it.",
            ModbusCodes.IllegalValue => "Check the count and the values.",
            _ => "Check the device and any gateway on the way to it, then try again.",
        };

    private byte? RefusalIn(byte[] body) => body[1] == _body[1] ? null : body[2];

    private FluidException Refused(byte code)
    {
        var mayHaveRun =
            Effect != Effect.Query
            && Framing is ModbusTcpFraming
            && code is ModbusCodes.DeviceFailure or ModbusCodes.Acknowledge;
        var reason = mayHaveRun
            ? $"The gateway answered '{this}' with {ModbusCodes.Describe(code)}, so it may or may not have run. "
                + "Read the state of the device before you repeat it."
            : $"The device refused '{this}' with {ModbusCodes.Describe(code)}. {Advice(code)}";
        return new FluidException(mayHaveRun ? FluidError.OutcomeUnknown : FluidError.DeviceRefused, reason)
        {
            DeviceCode = Numbers.Format(code),
        };
    }
}
