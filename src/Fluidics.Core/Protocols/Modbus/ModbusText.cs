namespace Fluidics.Modbus;

/// <summary>Modbus frames in words, for traces and messages. The bytes may be anything.</summary>
internal static class ModbusText
{
    public static string Hex(int number) => "0x" + Numbers.Format(number, "X2");

    public static string Range(int start, int count) =>
        count == 1 ? Hex(start) : $"{Hex(start)}-{Hex(start + count - 1)}";

    public static string Refusal(byte code) =>
        $"exception {code}"
        + code switch
        {
            1 => " (illegal function)",
            2 => " (illegal data address)",
            3 => " (illegal data value)",
            4 => " (device failure)",
            6 => " (device busy)",
            _ => "",
        };

    public static string Request(byte[] frame)
    {
        if (frame.Length < 8 || !ModbusFrame.IsSealed(frame, 0, frame.Length))
        {
            return ByteString.Hex(frame);
        }

        var (function, count, dataLength) = ((ModbusFunction)frame[1], ModbusFrame.Word(frame, 4), frame.Length - 9);
        var target = $"{Table(function)} {Range(ModbusFrame.Word(frame, 2), count)}";
        return $"unit {frame[0]}: "
            + function switch
            {
                >= ModbusFunction.ReadCoils and <= ModbusFunction.ReadInputRegisters => $"read {target}",
                ModbusFunction.WriteMultipleCoils when dataLength == (count + 7) / 8 =>
                    $"write {target} = {Bits(frame, 7, count)}",
                ModbusFunction.WriteMultipleRegisters when dataLength == count * 2 =>
                    $"write {target} = {Words(frame, 7, count)}",
                _ => $"function {frame[1]}",
            };
    }

    public static string Reply(byte[] frame)
    {
        if (frame.Length < ModbusFrame.ExceptionLength || !ModbusFrame.IsSealed(frame, 0, frame.Length))
        {
            return ByteString.Hex(frame);
        }

        var (function, isRead) = ((ModbusFunction)frame[1], frame[2] == frame.Length - 5);
        return $"unit {frame[0]}: "
            + function switch
            {
                _ when frame[1] >= ModbusFrame.ExceptionFlag => Refusal(frame[2]),
                ModbusFunction.ReadCoils or ModbusFunction.ReadInputs when isRead =>
                    $"{Table(function)} = {Bits(frame, 3, frame[2] * 8)}",
                ModbusFunction.ReadHoldingRegisters or ModbusFunction.ReadInputRegisters when isRead =>
                    $"{Table(function)} = {Words(frame, 3, frame[2] / 2)}",
                ModbusFunction.WriteMultipleCoils or ModbusFunction.WriteMultipleRegisters when frame.Length == 8 =>
                    $"wrote {Table(function)} {Range(ModbusFrame.Word(frame, 2), ModbusFrame.Word(frame, 4))}",
                _ => $"function {frame[1]}",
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
