namespace Fluidics.Modbus;

/// <summary>The parts of a Modbus frame: the check, words and packed bits.</summary>
internal static class ModbusFrame
{
    /// <summary>Set in the function code of a refusal.</summary>
    public const byte ExceptionFlag = 0x80;

    /// <summary>The most items that fit one frame.</summary>
    public static int MostItems(ModbusTable table, bool isWrite) =>
        table is ModbusTable.Holding or ModbusTable.Input ? (isWrite ? 123 : 125) : (isWrite ? 1968 : 2000);

    /// <summary>The frame with its CRC appended, low byte first.</summary>
    public static byte[] Seal(params byte[] body)
    {
        var crc = Crc(body, 0, body.Length);
        return [.. body, (byte)crc, (byte)(crc >> 8)];
    }

    /// <summary>Whether these bytes end in their own CRC.</summary>
    public static bool IsSealed(byte[] bytes, int offset, int length) => length >= 4 && Crc(bytes, offset, length) == 0;

    public static ushort Word(byte[] bytes, int at) => (ushort)((bytes[at] << 8) | bytes[at + 1]);

    public static byte[] PackWords(params ushort[] words)
    {
        var bytes = new byte[words.Length * 2];
        for (var i = 0; i < words.Length; i++)
        {
            (bytes[2 * i], bytes[(2 * i) + 1]) = ((byte)(words[i] >> 8), (byte)words[i]);
        }

        return bytes;
    }

    public static ushort[] UnpackWords(byte[] bytes, int at, int count)
    {
        var words = new ushort[count];
        for (var i = 0; i < count; i++)
        {
            words[i] = Word(bytes, at + (2 * i));
        }

        return words;
    }

    /// <summary>The first bit goes in the lowest place of the first byte.</summary>
    public static byte[] PackBits(bool[] bits)
    {
        var bytes = new byte[(bits.Length + 7) / 8];
        for (var i = 0; i < bits.Length; i++)
        {
            bytes[i / 8] |= (byte)(bits[i] ? 1 << (i % 8) : 0);
        }

        return bytes;
    }

    public static bool[] UnpackBits(byte[] bytes, int at, int count) =>
        [.. Enumerable.Range(0, count).Select(i => (bytes[at + (i / 8)] & (1 << (i % 8))) != 0)];

    private static int Crc(byte[] bytes, int offset, int length)
    {
        var crc = 0xFFFF;
        for (var i = offset; i < offset + length; i++)
        {
            crc ^= bytes[i];
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return crc;
    }
}
