using System.Text;

namespace Fluidics.Lines;

internal enum SlcanKind
{
    /// <summary>The line is not complete yet.</summary>
    Partial,
    Frame,

    /// <summary>The adapter took a command or a frame.</summary>
    Accepted,

    /// <summary>The adapter's BEL: it turned a command or a frame down.</summary>
    Refused,

    /// <summary>A sound line that is of no use here, such as an extended frame.</summary>
    Other,
    Bad,
}

/// <summary>
/// One line of the Lawicel (SLCAN) protocol, in which a serial adapter carries CAN frames as text. No I/O.
/// </summary>
/// <param name="Length">How many bytes it takes up.</param>
internal readonly record struct SlcanLine(SlcanKind Kind, int Length = 0, CanFrame? Frame = null)
{
    /// <summary>An extended frame with eight bytes, a time stamp and its CR.</summary>
    public const int MaxLength = 31;

    private const byte Bell = 0x07;
    private const int TimeStampDigits = 4;

    /// <summary>An empty line is never sent: some adapters take it to mean the last command again.</summary>
    public static byte[] Encode(string command) =>
        command.Length > 0
            ? Encoding.ASCII.GetBytes(command + "\r")
            : throw new ArgumentException("An SLCAN command cannot be empty.", nameof(command));

    public static byte[] Encode(CanFrame frame) =>
        Encode(
            $"t{Numbers.Format(frame.Id, "X3")}{frame.Data.Length}{BitConverter.ToString(frame.Data).Replace("-", "")}"
        );

    /// <summary>
    /// Reads the line that starts at <paramref name="start"/>. A t always starts a new one, so noise costs no frame.
    /// </summary>
    public static SlcanLine Read(IList<byte> bytes, int start)
    {
        if (bytes[start] is Bell or (byte)'\n' or 0x00 or 0xFF)
        {
            return new SlcanLine(bytes[start] == Bell ? SlcanKind.Refused : SlcanKind.Other, 1);
        }

        for (var at = start; at < bytes.Count; at++)
        {
            if (bytes[at] == '\r')
            {
                return Interpret(
                    Encoding.ASCII.GetString([.. Enumerable.Range(start, at - start).Select(i => bytes[i])])
                );
            }

            if (at > start && (bytes[at] is Bell or (byte)'t' || at - start >= MaxLength))
            {
                return new SlcanLine(SlcanKind.Bad, at - start);
            }
        }

        return default;
    }

    private static SlcanLine Interpret(string text)
    {
        var length = text.Length + 1;
        if (text is "" or "z" or "Z")
        {
            return new SlcanLine(SlcanKind.Accepted, length);
        }

        if (!text.Skip(1).All(Uri.IsHexDigit) || !char.IsLetter(text[0]))
        {
            return new SlcanLine(SlcanKind.Bad, length);
        }

        if (text[0] != 't')
        {
            return new SlcanLine(SlcanKind.Other, length);
        }

        int Hex(int at, int digits) =>
            text.Substring(at, digits).Aggregate(0, (value, digit) => (value * 16) + Uri.FromHex(digit));
        var count = text.Length < 5 ? int.MaxValue : Hex(4, 1);
        return count <= CanFrame.MaxData && Hex(1, 3) <= 0x7FF && text.Length - 5 - (count * 2) is 0 or TimeStampDigits
            ? new SlcanLine(
                SlcanKind.Frame,
                length,
                new CanFrame(Hex(1, 3), [.. Enumerable.Range(0, count).Select(i => (byte)Hex(5 + (i * 2), 2))])
            )
            : new SlcanLine(SlcanKind.Bad, length);
    }
}
