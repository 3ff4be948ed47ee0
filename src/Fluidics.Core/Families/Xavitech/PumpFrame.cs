namespace Fluidics.Xavitech;

/// <summary>The top two bits of a frame's memory address.</summary>
internal enum PumpArea
{
    Ram,
    Eeprom,
    Reset,
    Firmware,
}

/// <summary>
/// A checked request: serial number, NetID, address, direction and amount, data, sum ("Serial protocol").
/// </summary>
internal sealed class PumpFrame
{
    public const int MaxCount = 64;
    public const int MemorySize = 0x4000;

    private const int HeaderLength = 7;
    private const int WriteBit = 0x80;

    private PumpFrame(byte[] bytes) => Bytes = bytes;

    public byte[] Bytes { get; }

    public PumpAddress Address => new((Bytes[0] << 16) | (Bytes[1] << 8) | Bytes[2], Bytes[3]);

    public PumpArea Area => (PumpArea)(Bytes[4] >> 6);

    public int Offset => ((Bytes[4] & 0x3F) << 8) | Bytes[5];

    public bool IsWrite => (Bytes[6] & WriteBit) != 0;

    public int Count => Bytes.Length - HeaderLength - 1;

    public byte[] Data => [.. Bytes.Skip(HeaderLength).Take(Count)];

    public bool IsChange => IsWrite || Area == PumpArea.Reset;

    /// <summary>Whether it writes the EEPROM or lifts its lock.</summary>
    public bool TouchesEeprom =>
        IsWrite
        && (
            Area == PumpArea.Eeprom
            || Data.Where((_, i) => Offset + i is PumpMap.EepromUnlock or PumpMap.EepromUnlock + 1)
                .Any(value => value != 0)
        );

    /// <summary>A read carries one zero for each byte that it asks for.</summary>
    public static PumpFrame Read(PumpAddress to, XavitechMemory memory, int offset, int count) =>
        Build(to, AreaOf(memory), offset, 0, new byte[Require.Range(count, 1, MaxCount, "Count")]);

    public static PumpFrame Write(PumpAddress to, XavitechMemory memory, int offset, IReadOnlyCollection<byte> data) =>
        data.Count is >= 1 and <= MaxCount
            ? Build(to, AreaOf(memory), offset, WriteBit, data)
            : throw Require.Invalid(
                $"Data has {data.Count} bytes. Give 1 to {MaxCount}, which is what one frame carries."
            );

    public static PumpFrame Firmware(PumpAddress to) => Build(to, PumpArea.Firmware, 0, 0, [0, 0]);

    public static PumpFrame Reset(PumpAddress to) => Build(to, PumpArea.Reset, 0, 0, [0, 0]);

    /// <summary>Reads a whole frame that a user gave.</summary>
    public static PumpFrame Parse(byte[] bytes) =>
        Problem(bytes) is { } problem
            ? throw Require.Invalid($"Bytes is no frame that a pump takes: {problem}.")
            : new PumpFrame([.. bytes]);

    public static PumpFrame? TryParse(byte[] bytes) => Problem(bytes) is null ? new PumpFrame(bytes) : null;

    public static byte Sum(IEnumerable<byte> bytes) => (byte)bytes.Sum(value => value);

    public override string ToString()
    {
        var name = PumpMap.NameOf(Area, Offset) is { } known ? $" ({known})" : "";
        var place = $"{(Area == PumpArea.Ram ? "RAM" : "EEPROM")} {Offset}{name}";
        var text = Area switch
        {
            PumpArea.Reset => "reset",
            PumpArea.Firmware => "read firmware",
            _ => IsWrite
                ? $"write {ByteString.Hex(Data)} to {place}"
                : $"read {Count} {(Count == 1 ? "byte" : "bytes")} of {place}",
        };
        return Address.IsGeneralCall ? text : $"{Address}: {text}";
    }

    private static PumpArea AreaOf(XavitechMemory memory) =>
        Require.Defined(memory, "Memory") == XavitechMemory.Ram ? PumpArea.Ram : PumpArea.Eeprom;

    private static PumpFrame Build(
        PumpAddress to,
        PumpArea area,
        int offset,
        int direction,
        IReadOnlyCollection<byte> data
    )
    {
        if (Require.Range(offset, 0, MemorySize - 1, "Offset") + data.Count > MemorySize)
        {
            throw Require.Invalid(
                $"{data.Count} bytes from Offset {offset} run past the last address, {MemorySize - 1}. "
                    + "Give fewer bytes or a lower Offset."
            );
        }

        byte[] body =
        [
            (byte)(to.SerialNumber >> 16),
            (byte)(to.SerialNumber >> 8),
            (byte)to.SerialNumber,
            (byte)to.NetId,
            (byte)(((int)area << 6) | (offset >> 8)),
            (byte)offset,
            (byte)(direction | (data.Count - 1)),
            .. data,
        ];
        return new PumpFrame([.. body, Sum(body)]);
    }

    private static string? Problem(byte[] bytes)
    {
        if (bytes.Length < HeaderLength + 2)
        {
            return $"it has {bytes.Length} bytes. Give at least 9: three of serial number, "
                + "the NetID, two of address, the amount, data and the checksum";
        }

        var frame = new PumpFrame(bytes);
        var announced = (bytes[6] & 0x3F) + 1;
        var sum = Sum(bytes.Take(bytes.Length - 1));
        return (bytes[6] & 0x40) != 0
                ? $"its amount byte, {bytes[6]:X2}, is neither a read nor a write. "
                    + "Give 00 to 3F to read, 80 to BF to write"
            : frame.Count != announced
                ? $"its amount byte announces {announced} data bytes and it has {frame.Count}. "
                    + "A read carries one zero for each byte asked for"
            : sum != bytes[^1] ? $"its checksum is {bytes[^1]:X2}. The bytes before it add up to {sum:X2} ({sum})"
            : frame.Offset + frame.Count > MemorySize ? $"it runs past the last address, {MemorySize - 1}"
            : frame.Area >= PumpArea.Reset && (frame.IsWrite || frame.Offset != 0 || frame.Count != 2)
                ? "its address is in neither RAM nor EEPROM, and it is not the manual's reset or firmware frame"
            : null;
    }
}
