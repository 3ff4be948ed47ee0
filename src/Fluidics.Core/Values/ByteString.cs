using System.Globalization;
using System.Text;

namespace Fluidics;

/// <summary>Bytes that enumerate and index as bytes, and print as hex.</summary>
public sealed class ByteString : ValueList<byte>
{
    internal ByteString(IEnumerable<byte> bytes)
        : base(bytes) { }

    public override string ToString() => Hex(this);

    internal static string Hex(IEnumerable<byte> bytes) => BitConverter.ToString(bytes.ToArray()).Replace('-', ' ');

    /// <summary>Reads pairs of hex digits, with or without spaces between them.</summary>
    internal static bool TryParseHex(string text, out byte[] bytes)
    {
        var groups = text.Split([' ', '-'], StringSplitOptions.RemoveEmptyEntries);
        var digits = string.Concat(groups);
        var valid = groups.All(group => group.Length % 2 == 0) && digits.All(Uri.IsHexDigit);
        bytes = valid
            ?
            [
                .. Enumerable
                    .Range(0, digits.Length / 2)
                    .Select(i =>
                        byte.Parse(
                            digits.Substring(i * 2, 2),
                            NumberStyles.AllowHexSpecifier,
                            CultureInfo.InvariantCulture
                        )
                    ),
            ]
            : [];
        return valid;
    }

    /// <summary>ASCII as it is, and every other byte as an escape.</summary>
    internal static string Printable(IEnumerable<byte> bytes)
    {
        var text = new StringBuilder();
        foreach (var value in bytes)
        {
            text.Append(
                value switch
                {
                    (byte)'\r' => "\\r",
                    (byte)'\n' => "\\n",
                    >= 0x20 and < 0x7F => ((char)value).ToString(),
                    _ => "\\x" + Numbers.Format(value, "X2"),
                }
            );
        }

        return text.ToString();
    }

    /// <summary>The first bytes as an error message shows them: hex, and text too when they are mostly text.</summary>
    internal static string Excerpt(IReadOnlyCollection<byte> bytes)
    {
        const int Longest = 48;
        var head = bytes.Take(Longest).ToArray();
        var more = bytes.Count > Longest ? $" and {bytes.Count - Longest} more bytes" : "";
        var isText = head.Count(value => value is >= 0x20 and < 0x7F) * 4 >= head.Length * 3;
        return isText ? $"{Hex(head)}{more} ('{Printable(head)}')" : Hex(head) + more;
    }
}
