using Fluidics.Lines;
using Fluidics.Xavitech;

namespace Fluidics.Simulation.Xavitech;

/// <summary>A simulated Xavitech micropump. A stall makes it fail its next write.</summary>
public sealed class SimulatedXavitechPump : SimulatedDevice
{
    private const int MemorySize = 0x4000;
    private const int PowerOnStrokeDelay = 1000;
    private const byte Done = 0xA5;
    private const byte Failed = 0x5A;
    private static readonly TimeSpan BootTime = TimeSpan.FromMilliseconds(200);

    private readonly PumpReceiver _receiver = new();
    private readonly byte[] _ram = new byte[MemorySize];
    private readonly byte[] _eeprom = new byte[MemorySize];
    private readonly LineSettings _line;
    private readonly int _serialNumber;
    private TimeSpan _awakeAt;
    private TimeSpan _heardAt;
    private bool _hadSecondStop;
    private bool _isStalled;

    internal SimulatedXavitechPump(SimulatedWire wire, LineSettings line, int serialNumber, int netId)
        : base(wire)
    {
        (_line, _serialNumber, Address) = (line, serialNumber, netId);
        _eeprom[PumpMap.StoredMaxCurrent] = byte.MaxValue;
        LoadRam();
    }

    public override int? Address { get; }

    public override string SerialNumber => Numbers.Format(_serialNumber);

    public bool IsPumping => Look(() => Word(PumpMap.Run) == PumpMap.RunValue && !(StartNeedsReset && _hadSecondStop));

    public int MaxCurrent => Look(() => _ram[PumpMap.MaxCurrent]);

    public int StoredMaxCurrent => Look(() => _eeprom[PumpMap.StoredMaxCurrent]);

    public int StrokeDelay => Look(() => Word(PumpMap.StrokeDelay));

    public bool IsEepromUnlocked => Look(() => _ram[PumpMap.EepromUnlock] == 1);

    /// <summary>How many writes it has carried out, those to the EEPROM included.</summary>
    public int WriteCount { get; private set; }

    public int EepromWriteCount { get; private set; }

    public int ResetCount { get; private set; }

    public byte FirmwareCode { get; set; } = PumpMap.KnownFirmware;

    /// <summary>Whether the firmware reply is the code alone, or two bytes and their sum.</summary>
    public bool SendsOneByteFirmware { get; set; }

    /// <summary>Whether, after the second stop frame, a start is acknowledged but does nothing until a reset.</summary>
    public bool StartNeedsReset { get; set; }

    /// <summary>Whether it pumps after a power cut or a reset.</summary>
    public bool RunsAtPowerOn { get; set; }

    /// <summary>Whether the word that starts it always reads as zero, so that no read shows a start.</summary>
    public bool HidesRunWord { get; set; }

    /// <summary>Whether a write to the locked EEPROM is acknowledged and dropped, or answered with 5A.</summary>
    public bool AcknowledgesLockedWrites { get; set; }

    /// <summary>Whether it answers a reset as it would a read.</summary>
    public bool AnswersReset { get; set; }

    // Memory changes only by a write or a restart, and a restart shows in the settings.
    internal override string Fingerprint =>
        $"writes {WriteCount}, resets {ResetCount}, pumping {IsPumping}, current {MaxCurrent}, delay {StrokeDelay}";

    /// <summary>What its memory holds.</summary>
    public ByteString Peek(XavitechMemory memory, int offset, int count) =>
        Look(() =>
            new ByteString(new ArraySegment<byte>(memory == XavitechMemory.Ram ? _ram : _eeprom, offset, count))
        );

    internal override bool Hears(LineSettings line) => line == _line;

    internal override void Receive(byte[] bytes)
    {
        var frames = _receiver.Take(bytes, Wire.Clock.ToReal(Now - _heardAt));
        _heardAt = Now;
        foreach (var frame in frames.Where(frame => Now >= _awakeAt && IsAddressed(frame)))
        {
            Send(Answer(frame));
        }
    }

    internal override void PowerUp()
    {
        _receiver.Clear();
        (_hadSecondStop, _isStalled, _awakeAt) = (false, false, Now + BootTime);
        LoadRam();
    }

    internal override void Stall() => _isStalled = true;

    private static byte[] WithSum(params IReadOnlyList<byte> data) => [.. data, (byte)data.Sum(value => value)];

    private int Word(int offset) => _ram[offset] | (_ram[offset + 1] << 8);

    private void LoadRam()
    {
        Array.Clear(_ram, 0, MemorySize);
        _ram[PumpMap.MaxCurrentSetting] = _ram[PumpMap.MaxCurrent] = _eeprom[PumpMap.StoredMaxCurrent];
        (_ram[PumpMap.StrokeDelay], _ram[PumpMap.StrokeDelay + 1]) = (
            PowerOnStrokeDelay & 0xFF,
            PowerOnStrokeDelay >> 8
        );
        _ram[PumpMap.Run] = (byte)(RunsAtPowerOn ? PumpMap.RunValue : 0);
    }

    private bool IsAddressed(byte[] frame)
    {
        var serialNumber = (frame[0] << 16) | (frame[1] << 8) | frame[2];
        return (serialNumber == 0 || serialNumber == _serialNumber) && (frame[3] == 0 || frame[3] == Address);
    }

    private byte[] Answer(byte[] frame)
    {
        var (area, offset, direction) = ((PumpArea)(frame[4] >> 6), ((frame[4] & 0x3F) << 8) | frame[5], frame[6] >> 6);
        var data = new ArraySegment<byte>(frame, 7, frame.Length - 8);
        var isValid = PumpReceiver.HasValidSum(frame) && offset + data.Count <= MemorySize;
        return (direction, area) switch
        {
            (0b10, _) => [isValid && area <= PumpArea.Eeprom && Write(area, offset, data) ? Done : Failed],
            _ when direction != 0 || !isValid => [],
            (_, PumpArea.Firmware) => SendsOneByteFirmware ? [FirmwareCode] : WithSum(FirmwareCode, 0),
            (_, PumpArea.Reset) => Reset(),
            (_, PumpArea.Ram) when HidesRunWord && offset == PumpMap.Run => WithSum(new byte[data.Count]),
            _ => WithSum(new ArraySegment<byte>(area == PumpArea.Ram ? _ram : _eeprom, offset, data.Count)),
        };
    }

    private byte[] Reset()
    {
        ResetCount++;
        PowerUp();
        return AnswersReset ? WithSum(0, 0) : [];
    }

    private bool Write(PumpArea area, int offset, IList<byte> data)
    {
        bool Covers(int place) => area == PumpArea.Ram && place >= offset && place < offset + data.Count;
        if (_isStalled)
        {
            _isStalled = false;
            return false;
        }

        if (area == PumpArea.Eeprom && !IsEepromUnlocked)
        {
            return AcknowledgesLockedWrites;
        }

        data.CopyTo(area == PumpArea.Ram ? _ram : _eeprom, offset);
        WriteCount++;
        EepromWriteCount += area == PumpArea.Eeprom ? 1 : 0;
        _hadSecondStop |= Covers(PumpMap.SecondStop) && Word(PumpMap.SecondStop) == 0;
        if (Covers(PumpMap.MaxCurrentSetting))
        {
            _ram[PumpMap.MaxCurrent] = _ram[PumpMap.MaxCurrentSetting];
        }

        return true;
    }
}
