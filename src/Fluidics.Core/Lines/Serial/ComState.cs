using System.Runtime.InteropServices;

namespace Fluidics.Lines;

/// <summary>
/// The settings of a COM port: Win32's DCB. A driver keeps them from one program to the next, so each that matters is
/// set.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct ComState
{
    public const int Size = 28;

    private const uint Binary = 0x1;
    private const uint ChecksParity = 0x2;
    private const uint DtrOn = 0x10;
    private const uint RtsOn = 0x1000;

    /// <summary>
    /// The other flags are handshakes, the replacing or dropping of bytes, and fAbortOnError, with which one bad byte
    /// fails every transfer until the error is cleared.
    /// </summary>
    private const uint AllFlags = 0x7FFF;

    public int Length;
    public int BaudRate;
    public uint Flags;
    public ushort Reserved;
    public ushort XonLimit;
    public ushort XoffLimit;
    public byte ByteSize;
    public byte Parity;
    public byte StopBits;
    public byte XonByte;
    public byte XoffByte;
    public byte ErrorByte;
    public byte EndByte;
    public byte EventByte;
    public ushort ReservedToo;

    /// <summary>The same speed and framing, with every byte passed as it is and DTR and RTS raised.</summary>
    public readonly ComState Raw() =>
        this with
        {
            Length = Size,
            Flags = (Flags & ~AllFlags) | Binary | DtrOn | RtsOn | (Parity == 0 ? 0 : ChecksParity),

            // They are not used, but a driver refuses two that are the same.
            XonByte = 0x11,
            XoffByte = 0x13,
        };

    public readonly ComState With(LineSettings settings) =>
        this with
        {
            BaudRate = settings.BaudRate,
            ByteSize = 8,
            Parity = settings.Parity switch
            {
                LineParity.Odd => 1,
                LineParity.Even => 2,
                _ => 0,
            },
            StopBits = (byte)(settings.StopBits == LineStopBits.Two ? 2 : 0),
        };
}
