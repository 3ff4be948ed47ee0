namespace Fluidics.Modbus;

/// <summary>
/// Modbus on one TCP connection: a transaction id, the protocol id 0 and the length of the body, then the body.
/// </summary>
internal sealed class ModbusTcpFraming : ModbusFraming
{
    public const int HeaderLength = 6;

    private int _transactions;

    public override int Overhead => HeaderLength;

    /// <summary>The length of the body that a header announces. Null if these bytes are no header.</summary>
    public static int? BodyLength(byte[] bytes, int offset) =>
        ModbusFrame.Word(bytes, offset + 2) == 0
        && ModbusFrame.Word(bytes, offset + 4) is >= 2 and <= 254 and var length
            ? length
            : null;

    /// <summary>
    /// What is wrong with the first frame that came in the place of a reply. Null if the bytes are too few to tell.
    /// </summary>
    public static string? Mismatch(byte[] sent, byte[] heard)
    {
        string? Differs(string field, int found, int wanted) =>
            found == wanted ? null : $"its {field} is {found}, not {wanted}";

        return heard.Length <= HeaderLength
            ? null
            : Differs("protocol id", ModbusFrame.Word(heard, 2), 0)
                ?? Differs("unit id", heard[HeaderLength], sent[HeaderLength])
                ?? Differs("transaction id", ModbusFrame.Word(heard, 0), ModbusFrame.Word(sent, 0))
                ?? "its length or its function does not fit the request";
    }

    /// <summary>Each sending gets a new id, a resend too, so that no late reply can pass for the one awaited.</summary>
    public override byte[] Wrap(byte[] body) =>
        [.. Header((ushort)Interlocked.Increment(ref _transactions), body.Length), .. body];

    public override byte[] ReplyHeader(byte[] request, int bodyLength) =>
        Header(ModbusFrame.Word(request, 0), bodyLength);

    public override bool IsIntact(byte[] bytes, int offset, int length) =>
        length > HeaderLength && BodyLength(bytes, offset) == length - HeaderLength;

    public override byte[] Unwrap(byte[] frame) => [.. frame.Skip(HeaderLength)];

    private static byte[] Header(ushort transaction, int bodyLength) =>
        ModbusFrame.PackWords(transaction, 0, (ushort)bodyLength);
}
