using Fluidics.Lines;

namespace Fluidics.Modbus;

/// <summary>
/// One Modbus RTU request. Its reply is cut by length and CRC, never by silence, which USB adapters do not keep.
/// </summary>
internal sealed class ModbusRequest : Request<byte[]>
{
    private readonly byte[] _frame;

    // What a good reply holds between its function code and its data.
    private readonly byte[] _head;
    private readonly int _replyLength;
    private readonly byte _alsoFrom;

    private ModbusRequest(byte[] frame, byte[] head, int dataLength, Effect effect, byte alsoFrom) =>
        (_frame, _head, _replyLength, Effect, _alsoFrom) = (
            frame,
            head,
            head.Length + dataLength + 4,
            effect,
            alsoFrom
        );

    public override Effect Effect { get; }

    public override TimeSpan ExtraTime => Line?.WireTime(_replyLength) ?? TimeSpan.Zero;

    /// <summary>The line that carries the reply, which may be long.</summary>
    public LineSettings? Line { get; set; }

    public static ModbusRequest Read(byte unit, ModbusFunction function, ushort start, ushort count)
    {
        var length = function is ModbusFunction.ReadCoils or ModbusFunction.ReadInputs ? (count + 7) / 8 : count * 2;
        return new(
            ModbusFrame.Seal([unit, (byte)function, .. ModbusFrame.PackWords(start, count)]),
            [(byte)length],
            length,
            Effect.Query,
            unit
        );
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
        return new(
            ModbusFrame.Seal([unit, (byte)function, .. range, (byte)data.Length, .. data]),
            range,
            0,
            effect,
            alsoFrom ?? unit
        );
    }

    public override byte[] Encode(int attempt) => _frame;

    public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet)
    {
        var (buffer, at) = (bytes.Array!, bytes.Offset);
        var isRefusal = bytes.Count > 1 && buffer[at + 1] == (_frame[1] | ModbusFrame.ExceptionFlag);
        if ((buffer[at] != _frame[0] && buffer[at] != _alsoFrom) || !(isRefusal || BeginsAsReply(bytes)))
        {
            return Lines.Scan.Skip(1);
        }

        var length = isRefusal ? ModbusFrame.ExceptionLength : _replyLength;
        return bytes.Count < length ? Lines.Scan.NeedMore
            : ModbusFrame.IsSealed(buffer, at, length) ? Lines.Scan.Reply(length)
            : Lines.Scan.Skip(1);
    }

    /// <summary>The whole frame, in which the data of a read begins at byte 3.</summary>
    public override byte[] Decode(byte[] frame) =>
        frame[1] == _frame[1]
            ? frame
            : throw new FluidException(
                FluidError.DeviceRefused,
                $"The device refused '{ModbusText.Request(_frame)}' with {ModbusText.Refusal(frame[2])}. "
                    + $"{Advice(frame[2])}"
            )
            {
                DeviceCode = Numbers.Format(frame[2]),
            };

    private static string Advice(byte code) =>
        code switch
        {
            1 => "Check that the device at this address is of the type that you connected.",
            2 => "Check the register and the count against the register map: no request may touch a hole in it.",
            3 => "Check the count and the values.",
            _ => "Check the device and any gateway on the way to it, then try again.",
        };

    private bool BeginsAsReply(ArraySegment<byte> bytes)
    {
        for (var i = 1; i < bytes.Count && i < _head.Length + 2; i++)
        {
            if (bytes.Array![bytes.Offset + i] != (i == 1 ? _frame[1] : _head[i - 2]))
            {
                return false;
            }
        }

        return true;
    }
}
