using Fluidics.Lines;

namespace Fluidics.Modbus;

/// <summary>Modbus on a serial line: the body, then its CRC.</summary>
internal sealed class ModbusRtuFraming : ModbusFraming
{
    public static ModbusRtuFraming Instance { get; } = new();

    public override int Overhead => 2;

    /// <summary>The least quiet between frames: 3.5 characters of 11 bits, and never under 1.75 ms.</summary>
    public static TimeSpan Silence(LineSettings line) => Durations.Seconds(Math.Max(3.5 * 11 / line.BaudRate, 0.00175));

    public override byte[] Wrap(byte[] body) => ModbusFrame.Seal(body);

    public override byte[] ReplyHeader(byte[] request, int bodyLength) => [];

    public override bool IsIntact(byte[] bytes, int offset, int length) => ModbusFrame.IsSealed(bytes, offset, length);

    public override byte[] Unwrap(byte[] frame) => [.. frame.Take(frame.Length - Overhead)];
}
