using System.Text;

namespace Fluidics.Elveflow;

/// <summary>One line from an Elveflow device, such as <c>&gt;VALVE?|00|04:01</c>.</summary>
/// <param name="SerialNumber">The module that answers, where the reply repeats it.</param>
internal sealed record ElveflowReply(string? SerialNumber, string Command, string Code, string[] Values)
{
    public const string Success = "00";

    public bool IsRefusal => Code != Success;

    public static bool IsStart(byte value) => value is (byte)'>' or (byte)'[';

    /// <summary>Reads a line, with or without its end. Null when it is not a reply.</summary>
    public static ElveflowReply? Parse(byte[] bytes, int offset, int count)
    {
        while (count > 0 && bytes[offset + count - 1] is (byte)'\n' or (byte)'\r')
        {
            count--;
        }

        for (var i = 0; i < count; i++)
        {
            if (bytes[offset + i] is < 0x20 or > 0x7E)
            {
                return null;
            }
        }

        return count > 0 && IsStart(bytes[offset]) ? Parse(Encoding.ASCII.GetString(bytes, offset, count)) : null;
    }

    public static string Meaning(string code) =>
        code switch
        {
            Success => "no error",
            "C0" => "there is no such channel",
            "L0" => "the parameter cannot be written",
            "I0" => "the command cannot be processed",
            "P0" => "the device is suspended",
            "B0" => "an argument is out of bounds",
            "D0" => "this kind of device cannot run the command",
            "NC" => "the module is not connected",
            _ => "a code that the manuals do not list",
        };

    /// <summary>The value at this place as a whole number, or null when it is missing or is not one.</summary>
    public int? Integer(int index) =>
        index < Values.Length && Numbers.TryParseDigits(Values[index], out var value) ? value : null;

    private static ElveflowReply? Parse(string line)
    {
        var mark = line.IndexOfAny(['?', '!']);
        var colon = mark < 0 ? -1 : line.LastIndexOf(':', mark);
        if (mark < 0 || (line[0] == '[' && colon < 0))
        {
            return null;
        }

        var serialNumber = colon < 0 ? null : line.Substring(1, colon - 1);
        var nameAt = Math.Max(colon, 0) + 1;
        var (command, rest) = (line.Substring(nameAt, mark - nameAt), line.Substring(mark + 1));
        if (
            rest is ['|', var first, var second, ..]
            && char.IsLetterOrDigit(first)
            && char.IsLetterOrDigit(second)
            && (rest.Length == 3 || rest[3] == '|')
        )
        {
            return new ElveflowReply(
                serialNumber,
                command,
                rest.Substring(1, 2),
                rest.Length > 4 ? rest.Substring(4).Split(':') : []
            );
        }

        // The Control Center manual prints these two replies without a code.
        return line[0] == '>' && command is "S_A_I" or "S_A_C" && rest is [':', _, ..]
            ? new ElveflowReply(serialNumber, command, Success, rest.Substring(1).Split(':'))
            : null;
    }
}
