namespace Fluidics.Elveflow;

/// <summary>One line from an Elveflow device, such as <c>&gt;VALVE?|00|04:01</c>.</summary>
/// <param name="SerialNumber">The module that answers, where the reply repeats it.</param>
internal sealed record ElveflowReply(string? SerialNumber, string Command, string Code, string[] Values)
{
    public const string Success = "00";

    public bool IsRefusal => Code != Success;

    /// <summary>Whether the unit is paused or suspended.</summary>
    public bool IsPause => Code == "P0";

    /// <summary>Whether it refuses the request's fields, so that the same command may be taken with others.</summary>
    public bool IsAboutFields => Code is "C0" or "I0" or "B0";

    /// <summary>Whether a text came with the bytes of erased memory, which <see cref="Values"/> leaves out.</summary>
    public bool HasErasedBytes { get; private init; }

    public static bool IsStart(byte value) => value is (byte)'>' or (byte)'[';

    /// <summary>Reads a line, with or without its end. Null when it is not a reply.</summary>
    public static ElveflowReply? Parse(byte[] bytes, int offset, int count)
    {
        while (count > 0 && bytes[offset + count - 1] is (byte)'\n' or (byte)'\r')
        {
            count--;
        }

        var letters = new char[count];
        var hasErasedBytes = false;
        for (var i = 0; i < count; i++)
        {
            letters[i] = (char)bytes[offset + i];
            if (IsErased(letters[i]))
            {
                hasErasedBytes = true;
            }
            else if (letters[i] is < ' ' or > '~')
            {
                return null;
            }
        }

        var reply = count > 0 && IsStart(bytes[offset]) ? Parse(new string(letters)) : null;
        return reply is not null && hasErasedBytes ? WithoutErasedBytes(reply) : reply;
    }

    public static string Meaning(string code) =>
        code switch
        {
            Success => "no error",
            "C0" => "there is no such channel",
            "L0" => "the parameter cannot be written",
            "I0" => "the command cannot be processed",
            "P0" => "the unit is paused",
            "B0" => "an argument is out of bounds",
            "D0" => "this kind of device cannot run the command",
            "NC" => "the module is not connected",
            _ => "a code that the manuals do not list",
        };

    /// <summary>The value at this place as a whole number, or null when it is missing or is not one.</summary>
    public int? Integer(int index) =>
        index < Values.Length && Numbers.TryParseDigits(Values[index], out var value) ? value : null;

    private static bool IsErased(char letter) => letter is '\0' or '\xFF';

    // A name may be padded with them. Elsewhere only a whole field can be blank: a single such byte is noise.
    private static ElveflowReply? WithoutErasedBytes(ElveflowReply reply)
    {
        string Clean(string value) =>
            reply.Command == "NAMES" ? new string([.. value.TakeWhile(letter => !IsErased(letter))])
            : reply.Command is "GETSN" or "SREAD" && value.Length > 1 && value.All(IsErased) ? ""
            : value;

        var values = Array.ConvertAll(reply.Values, Clean);
        var isClean = !$"{reply.SerialNumber}{reply.Command}{reply.Code}{string.Concat(values)}".Any(IsErased);
        return isClean ? reply with { Values = values, HasErasedBytes = true } : null;
    }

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
