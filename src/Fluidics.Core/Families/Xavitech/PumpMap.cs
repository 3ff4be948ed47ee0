namespace Fluidics.Xavitech;

/// <summary>The known places in a pump's memory. Each holds two bytes, the low one first.</summary>
internal static class PumpMap
{
    /// <summary>RAM: cleared by the second frame of "Stop command".</summary>
    public const int SecondStop = 37;

    /// <summary>
    /// RAM: cleared by the first frame of "Stop command". The maker's examples write <see cref="RunValue"/> here to
    /// start.
    /// </summary>
    public const int Run = 122;

    /// <summary>RAM: 1 lifts the write lock ("Enable EEPROM").</summary>
    public const int EepromUnlock = 327;

    /// <summary>RAM: where the max current is written.</summary>
    public const int MaxCurrentSetting = 357;

    /// <summary>RAM: the delay between strokes, from the maker's examples.</summary>
    public const int StrokeDelay = 382;

    /// <summary>RAM: where the max current is read.</summary>
    public const int MaxCurrent = 570;

    /// <summary>EEPROM: the max current that the pump starts up with.</summary>
    public const int StoredMaxCurrent = 9;

    public const int RunValue = 220;

    /// <summary>The firmware code of version 35.0, the only one that the manual names.</summary>
    public const byte KnownFirmware = 221;

    public static string? NameOf(PumpArea area, int offset) =>
        (area, offset) switch
        {
            (PumpArea.Ram, SecondStop) => "second stop",
            (PumpArea.Ram, Run) => "run",
            (PumpArea.Ram, EepromUnlock) => "EEPROM unlock",
            (PumpArea.Ram, MaxCurrentSetting or MaxCurrent) => "max current",
            (PumpArea.Ram, StrokeDelay) => "stroke delay",
            (PumpArea.Eeprom, StoredMaxCurrent) => "stored max current",
            _ => null,
        };
}
