using Fluidics.Lines;

namespace Fluidics.Simulation.Fluidra;

/// <summary>
/// The holding registers that survive a power cut, by the manual's numbers (chapter 9). The codes in 0x02 to 0x0C are
/// made up.
/// </summary>
internal sealed class AmpvMemory
{
    private readonly ushort[] _words = new ushort[0x43];

    public AmpvMemory(int address, int lineSetup, uint serialNumber)
    {
        ushort[] identity =
        [
            (ushort)address,
            (ushort)lineSetup,
            0,
            1,
            0,
            2,
            0,
            4,
            5,
            (ushort)(serialNumber >> 16),
            (ushort)serialNumber,
            0,
            1,
        ];
        identity.CopyTo(_words, 0);
        (_words[0x13], _words[0x27]) = (5, 7);
    }

    public ushort this[int register]
    {
        get => _words[register];
        set => _words[register] = value;
    }

    public static bool Has(int register) =>
        IsSetting(register) || register is (>= 0x02 and <= 0x0C) or (>= 0x30 and <= 0x42);

    public static bool IsSetting(int register) =>
        register is 0x00 or 0x01 or 0x10 or 0x11 or 0x13 or (>= 0x24 and <= 0x27);

    /// <summary>
    /// The stored address and line; a line setup that the manual does not list leaves the line as it is.
    /// </summary>
    public (byte Address, LineSettings Line) Place(LineSettings current) =>
        (
            (byte)_words[0],
            _words[1] > 5
                ? current
                : new LineSettings(
                    _words[1] % 2 == 0 ? 9600 : 19200,
                    _words[1] < 2 ? LineParity.Even : LineParity.None,
                    _words[1] is 2 or 3 ? LineStopBits.Two : LineStopBits.One
                )
        );

    public override string ToString() => string.Join(" ", _words);
}
