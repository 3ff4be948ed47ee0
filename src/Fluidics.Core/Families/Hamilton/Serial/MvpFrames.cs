using System.Text;
using Fluidics.Lines;

namespace Fluidics.Hamilton;

/// <summary>The frames of the Terminal and Standard protocols (manual 4.2, 4.3). No I/O.</summary>
internal static class MvpFrames
{
    private const byte Stx = 0x02;
    private const byte Etx = 0x03;

    /// <summary>Units send this before a reply, outside the checksum. The manual does not mention it.</summary>
    private const byte Lead = 0xFF;

    private const int RepeatBit = 0x08;
    private const int LongestData = 255;

    /// <summary>Switch 0 is the character 1 (table 4-2).</summary>
    public static byte AddressOf(int unit) => (byte)('1' + unit);

    public static byte AddressOf(int unit, MvpBroadcast group) =>
        group switch
        {
            MvpBroadcast.Pair => (byte)('A' + FirstOf(unit, group)),
            MvpBroadcast.Quad => (byte)('Q' + FirstOf(unit, group)),
            _ => (byte)'_',
        };

    public static int FirstOf(int unit, MvpBroadcast group) => unit - (unit % (int)group);

    public static byte[] Terminal(byte address, string command) =>
        [(byte)'/', address, .. Encoding.ASCII.GetBytes(command), (byte)'\r'];

    public static byte[] Standard(byte address, int sequence, bool isRepeat, string command)
    {
        byte[] frame =
        [
            Stx,
            address,
            (byte)('0' + sequence + (isRepeat ? RepeatBit : 0)),
            .. Encoding.ASCII.GetBytes(command),
            Etx,
            0,
        ];
        frame[frame.Length - 1] = Checksum(frame, 0, frame.Length - 1);
        return frame;
    }

    /// <summary>Says whether the bytes start with a reply, and reads it if so.</summary>
    public static Scan ScanReply(IList<byte> bytes, bool isStandard, out MvpAnswer? answer)
    {
        answer = null;
        var start = bytes[0] == Lead ? 1 : 0;
        var at = start;
        for (; at < bytes.Count && (at < start + 3 || bytes[at] != Etx); at++)
        {
            var fits = (at - start) switch
            {
                0 => bytes[at] == (isStandard ? Stx : '/'),
                1 => bytes[at] == '0',
                2 => MvpAnswer.IsStatus(bytes[at]),

                // In Terminal, the start of the next reply after one that was cut would pass for text.
                var index => index < LongestData + 3
                    && MvpAnswer.IsText(bytes[at])
                    && (isStandard || !StartsTerminalReply(bytes, at)),
            };
            if (!fits)
            {
                return Scan.Skip(1);
            }
        }

        // A checksum can be any byte, so a Standard frame ends one byte after its first ETX.
        var end = at + (isStandard ? 2 : 3);
        if (end > bytes.Count)
        {
            return Scan.NeedMore;
        }

        if (
            isStandard
                ? bytes[at + 1] != Checksum(bytes, start, at + 1)
                : bytes[at + 1] != '\r' || bytes[at + 2] != '\n'
        )
        {
            return Scan.Skip(1);
        }

        answer = MvpAnswer.Of(bytes[start + 2], Text(bytes, start + 3, at));
        return Scan.Reply(end);
    }

    /// <summary>Words for a whole command or reply; null for anything else.</summary>
    public static string? Describe(byte[] bytes)
    {
        if (bytes.Length < 3)
        {
            return null;
        }

        if (ScanReply(bytes, bytes[0] == Stx || bytes[1] == Stx, out var answer).Length == bytes.Length)
        {
            return answer!.ToString();
        }

        return bytes switch
        {
            [(byte)'/', not (byte)'0', .., (byte)'\r'] => ByteString.Printable(bytes.Skip(2).Take(bytes.Length - 3))
                + Audience(bytes[1]),
            [Stx, not (byte)'0', var sequence, .., Etx, _] => ByteString.Printable(bytes.Skip(3).Take(bytes.Length - 5))
                + Audience(bytes[1])
                + ((sequence & RepeatBit) == 0 ? "" : " (repeat)"),
            _ => null,
        };
    }

    private static string Audience(byte address) =>
        address switch
        {
            (byte)'_' => " (to all units)",
            >= (byte)'Q' => $" (to units {address - 'Q'} to {address - 'Q' + 3})",
            >= (byte)'A' => $" (to units {address - 'A'} and {address - 'A' + 1})",
            _ => "",
        };

    private static bool StartsTerminalReply(IList<byte> bytes, int at) =>
        at + 2 < bytes.Count && bytes[at] == '/' && bytes[at + 1] == '0' && MvpAnswer.IsStatus(bytes[at + 2]);

    private static string Text(IList<byte> bytes, int start, int end) =>
        end == start ? "" : Encoding.ASCII.GetString([.. bytes.Skip(start).Take(end - start)]);

    /// <summary>Manual 4.3.2.</summary>
    private static byte Checksum(IList<byte> bytes, int start, int end)
    {
        byte sum = 0;
        for (var i = start; i < end; i++)
        {
            sum ^= bytes[i];
        }

        return sum;
    }
}
