using Fluidics.Modbus;

namespace Fluidics.Simulation.Modbus;

/// <summary>
/// Cuts requests out of a stream by length and CRC, since a pseudo-terminal or a socket keeps no silence between
/// frames.
/// </summary>
internal sealed class ModbusListener
{
    private const int LongestFrame = 256;
    private byte[] _held = [];

    public void Clear() => _held = [];

    /// <summary>The valid frames that these bytes complete, for any unit.</summary>
    public List<byte[]> Take(byte[] bytes)
    {
        byte[] all = [.. _held, .. bytes];
        var (frames, used) = (new List<byte[]>(), 0);
        for (var at = 0; at + 4 <= all.Length; at = Math.Max(at + 1, used))
        {
            // A function of unknown length counts only when it came alone.
            var length = LengthAt(all, at) ?? (at == _held.Length ? bytes.Length : 0);
            if (at + length <= all.Length && ModbusFrame.IsSealed(all, at, length))
            {
                frames.Add([.. all.Skip(at).Take(length)]);
                used = at + length;
            }
        }

        _held = [.. all.Skip(Math.Max(used, all.Length - LongestFrame))];
        return frames;
    }

    private static int? LengthAt(byte[] bytes, int at) =>
        bytes[at + 1] switch
        {
            >= 1 and <= 6 => 8,
            0x0F or 0x10 => 9 + bytes.ElementAtOrDefault(at + 6),
            _ => null,
        };
}
