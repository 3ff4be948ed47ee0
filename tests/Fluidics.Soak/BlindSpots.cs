namespace Fluidics.Soak;

/// <summary>
/// Where one flipped bit makes another well-formed reply. These follow the manuals and use none of the codecs.
/// Modbus, the Standard protocol and the pump's reads and writes show every flipped bit, so they have none.
/// </summary>
internal static class BlindSpots
{
    /// <summary>
    /// The error code and the values, which follow the mark in <c>&gt;VALVE?|00|04:01</c>. A CR can become one more
    /// character of a value.
    /// </summary>
    public static bool Elveflow(byte[] reply, int at, byte value) =>
        at > Array.FindIndex(reply, mark => mark is (byte)'?' or (byte)'!') + 1
        && reply[at] != (byte)'\n'
        && IsText(value);

    /// <summary>The busy bit and error of the status byte, and the data, in <c>/0`3</c>, ETX, CR, LF.</summary>
    public static bool Terminal(byte[] reply, int at, byte value) =>
        at == 2 ? (value & 0xD0) == 0x40 : at > 2 && at < reply.Length - 3 && IsText(value);

    /// <summary>A firmware reply of one byte, which has no sum.</summary>
    public static bool Pump(byte[] reply, int at, byte value) => at == 0 && reply is [221] && value != 221;

    private static bool IsText(byte value) => value is >= 0x20 and < 0x7F;
}
