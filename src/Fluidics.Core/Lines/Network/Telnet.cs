namespace Fluidics.Lines;

/// <summary>
/// The client's side of Telnet (RFC 854) with binary mode (RFC 856) and the COM port option (RFC 2217). It does no I/O.
/// </summary>
internal sealed class Telnet
{
    private const byte Iac = 255;
    private const byte Dont = 254;
    private const byte Do = 253;
    private const byte Wont = 252;
    private const byte Will = 251;
    private const byte Begin = 250;
    private const byte End = 240;

    private const byte Binary = 0;
    private const byte SuppressGoAhead = 3;
    private const byte ComPort = 44;

    /// <summary>A server answers a command under its number plus this.</summary>
    private const int AnswerOffset = 100;

    /// <summary>The option, the command and a value of four bytes: all of a subnegotiation that is ever read.</summary>
    private const int LongestAnswer = 6;

    private readonly List<byte> _output = [];
    private readonly List<byte> _subnegotiation = [];
    private readonly HashSet<(byte Verb, byte Option)> _said = [];
    private readonly Dictionary<(byte Verb, byte Option), bool> _agreed = [];
    private readonly Dictionary<int, long> _answers = [];
    private State _state;
    private byte _verb;

    private enum State
    {
        Data,
        Command,
        Option,
        Subnegotiation,
        SubnegotiationCommand,
    }

    public bool HasSpoken => _agreed.Count > 0;

    /// <summary>Null until the server has answered.</summary>
    public bool? HasComPort => Agreed(Will, ComPort);

    /// <summary>Whether data passes unaltered both ways. Null until the server has answered.</summary>
    public bool? IsBinary => Agreed(Will, Binary) & Agreed(Do, Binary);

    /// <summary>Whether the first bytes from a server open a Telnet negotiation.</summary>
    public static bool IsNegotiation(IReadOnlyList<byte> bytes) => bytes is [Iac, >= Will and <= Dont, <= ComPort, ..];

    public static byte[] Escape(byte[] data) =>
        Array.IndexOf(data, Iac) < 0
            ? data
            : [.. data.SelectMany(value => Enumerable.Repeat(value, value == Iac ? 2 : 1))];

    /// <summary>Asks for the options that a serial line needs.</summary>
    public void Offer()
    {
        Say(Will, Binary);
        Say(Do, Binary);
        Say(Will, SuppressGoAhead);
        Say(Do, SuppressGoAhead);
        Say(Will, ComPort);
    }

    public void Command(byte command, byte[] value)
    {
        _answers.Remove(command);
        _output.AddRange([Iac, Begin, ComPort, command, .. Escape(value), Iac, End]);
    }

    /// <summary>The value that the server reports for a command, once it has.</summary>
    public long? Answer(byte command) => _answers.TryGetValue(command, out var value) ? value : null;

    /// <summary>What is to be sent to the server. It is handed out once.</summary>
    public byte[] TakeOutput()
    {
        byte[] output = [.. _output];
        _output.Clear();
        return output;
    }

    /// <summary>
    /// Takes the commands out of received bytes, in place, and returns how many bytes of data are left.
    /// </summary>
    public int Decode(byte[] buffer, int offset, int count)
    {
        var kept = 0;
        for (var i = 0; i < count; i++)
        {
            var value = buffer[offset + i];
            if ((_state, value) is (State.Data, not Iac) or (State.Command, Iac))
            {
                buffer[offset + kept++] = value;
            }

            _state = Next(value);
        }

        return kept;
    }

    private State Next(byte value)
    {
        switch (_state, value)
        {
            case (State.Data, Iac):
                return State.Command;
            case (State.Command or State.SubnegotiationCommand, >= Will and <= Dont):
                _verb = value;
                return State.Option;
            case (State.Command, Begin):
                _subnegotiation.Clear();
                return State.Subnegotiation;
            case (State.Option, _):
                Negotiate(value);
                return State.Data;
            case (State.Subnegotiation, Iac):
                return State.SubnegotiationCommand;
            case (State.Subnegotiation, _) or (State.SubnegotiationCommand, Iac):
                if (_subnegotiation.Count < LongestAnswer)
                {
                    _subnegotiation.Add(value);
                }

                return State.Subnegotiation;
            case (State.SubnegotiationCommand, End)
                when _subnegotiation is [ComPort, >= AnswerOffset and var command, _, ..]:
                _answers[command - AnswerOffset] = _subnegotiation
                    .Skip(2)
                    .Aggregate(0L, (sum, part) => (sum << 8) | part);
                return State.Data;
            default:
                return State.Data;
        }
    }

    private void Negotiate(byte option)
    {
        var (yes, no) = _verb is Do or Dont ? (Will, Wont) : (Do, Dont);
        var isAsked = _verb is Do or Will;
        var isOn = isAsked && option is Binary or SuppressGoAhead or ComPort;
        if (isAsked || Agreed(yes, option) == true)
        {
            Say(isOn ? yes : no, option);
        }

        _agreed[(yes, option)] = isOn;
    }

    private bool? Agreed(byte verb, byte option) => _agreed.TryGetValue((verb, option), out var isOn) ? isOn : null;

    // Nothing is said twice, so a server that acknowledges every acknowledgement cannot start a loop.
    private void Say(byte verb, byte option)
    {
        if (_said.Add((verb, option)))
        {
            _output.AddRange([Iac, verb, option]);
        }
    }
}
