namespace Fluidics.Xavitech;

public sealed partial class XavitechPump
{
    /// <summary>Sets the max current for later power-ons, and leaves the one in force alone.</summary>
    internal void StoreMaxCurrent(int value, CancellationToken cancel)
    {
        using var turn = Reserve(ref cancel);
        WhileUnlocked(turn, () => WriteWord(XavitechMemory.Eeprom, PumpMap.StoredMaxCurrent, value, cancel), cancel);
        Confirm("stored max current", value, ReadStoredMaxCurrent(cancel));
    }
}
