using Fluidics.Lines;

namespace Fluidics.Fluidra;

/// <summary>Holding registers 0x00 to 0x0C.</summary>
internal sealed class AmpvIdentity(ushort[] registers)
{
    public int Address => registers[AmpvMap.Address];

    public LineSettings Line => AmpvMap.Lines[registers[AmpvMap.LineSetup]];

    public int HardwareVersion => registers[0x07];

    public int SoftwareVersion => registers[0x08];

    public string SerialNumber => Numbers.Format(Pair(0x09));

    /// <summary>Whether the first two registers make sense as an address and a line setting.</summary>
    public bool HasPlace => Fits(AmpvMap.Address) && Fits(AmpvMap.LineSetup);

    public ushort this[int register] => registers[register];

    /// <summary>
    /// Two registers as one number. The manual calls each a byte; taking them as words loses nothing either way.
    /// </summary>
    public long Pair(int high) => ((long)registers[high] << 16) | registers[high + 1];

    private bool Fits(int register) => AmpvMap.Allows(register, registers[register]);
}
