using Fluidics.Lines;

namespace Fluidics.Modbus;

/// <summary>Modbus frames in words, for traces and messages. The bytes may be anything.</summary>
internal static class ModbusText
{
    public static string Hex(int number) => "0x" + Numbers.Format(number, "X2");

    public static string Range(int start, int count) =>
        count == 1 ? Hex(start) : $"{Hex(start)}-{Hex(start + count - 1)}";

    /// <summary>A frame as the trace shows it: in words if it is whole, and else in hex.</summary>
    public static string Describe(TraceDirection direction, byte[] frame, ModbusFraming framing)
    {
        var body = framing.IsIntact(frame, 0, frame.Length) ? framing.Unwrap(frame) : [];
        var isRequest = direction == TraceDirection.Sent;
        return body.Length < (isRequest ? 6 : 3) ? ByteString.Hex(frame)
            : isRequest ? Request(body)
            : Reply(body);
    }

    public static string Request(byte[] body)
    {
        var (function, count, dataLength) = ((ModbusFunction)body[1], ModbusFrame.Word(body, 4), body.Length - 7);
        var target = $"{Table(function)} {Range(ModbusFrame.Word(body, 2), count)}";
        return $"unit {body[0]}: "
            + function switch
            {
                >= ModbusFunction.ReadCoils and <= ModbusFunction.ReadInputRegisters => $"read {target}",
                ModbusFunction.WriteMultipleCoils when dataLength == (count + 7) / 8 =>
                    $"write {target} = {Bits(body, 7, count)}",
                ModbusFunction.WriteMultipleRegisters when dataLength == count * 2 =>
                    $"write {target} = {Words(body, 7, count)}",
                _ => $"function {body[1]}",
            };
    }

    private static string Reply(byte[] body)
    {
        var (function, isRead) = ((ModbusFunction)body[1], body[2] == body.Length - 3);
        return $"unit {body[0]}: "
            + function switch
            {
                _ when body[1] >= ModbusFrame.ExceptionFlag => ModbusCodes.Describe(body[2]),
                ModbusFunction.ReadCoils or ModbusFunction.ReadInputs when isRead =>
                    $"{Table(function)} = {Bits(body, 3, body[2] * 8)}",
                ModbusFunction.ReadHoldingRegisters or ModbusFunction.ReadInputRegisters when isRead =>
                    $"{Table(function)} = {Words(body, 3, body[2] / 2)}",
                ModbusFunction.WriteMultipleCoils or ModbusFunction.WriteMultipleRegisters when body.Length == 6 =>
                    $"wrote {Table(function)} {Range(ModbusFrame.Word(body, 2), ModbusFrame.Word(body, 4))}",
                _ => $"function {body[1]}",
            };
    }

    private static string Table(ModbusFunction function) =>
        function switch
        {
            ModbusFunction.ReadCoils or ModbusFunction.WriteMultipleCoils => "coil",
            ModbusFunction.ReadInputs => "discrete",
            ModbusFunction.ReadInputRegisters => "input",
            _ => "holding",
        };

    private static string Bits(byte[] frame, int at, int count) =>
        string.Concat(ModbusFrame.UnpackBits(frame, at, count).Select(bit => bit ? '1' : '0'));

    private static string Words(byte[] frame, int at, int count) =>
        string.Join(" ", ModbusFrame.UnpackWords(frame, at, count).Select(word => "0x" + Numbers.Format(word, "X4")));
}
