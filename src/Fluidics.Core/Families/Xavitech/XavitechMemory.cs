namespace Fluidics.Xavitech;

/// <summary>The memories that a frame can read and write.</summary>
public enum XavitechMemory
{
    Ram,
    Eeprom,
}
