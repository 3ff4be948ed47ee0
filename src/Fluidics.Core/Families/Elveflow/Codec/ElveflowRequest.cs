using System.Text;
using Fluidics.Lines;

namespace Fluidics.Elveflow;

/// <summary>One command, direct (<c>&lt;VALVE?:4</c>) or routed to a module (<c>[48V200:PRESS?:00</c>).</summary>
internal sealed class ElveflowRequest : Request<ElveflowReply>
{
    public const string ResetCommand = "RESET";
    private const int LongestReply = 256;

    /// <summary>
    /// What a save or a load may take. The manual gives no time, and EEPROM takes milliseconds a byte.
    /// </summary>
    private static readonly TimeSpan EepromTime = TimeSpan.FromSeconds(10);

    private readonly string _mark;

    private ElveflowRequest(Effect effect, string command, string mark, string[] arguments) =>
        (Effect, Command, _mark, Arguments) = (effect, command, mark, arguments);

    public override Effect Effect { get; }

    public string Command { get; }

    public string[] Arguments { get; }

    /// <summary>The module that the Control Center passes it on to.</summary>
    public string? SerialNumber { get; private set; }

    public override bool ExpectsReply => Command != ResetCommand;

    public override TimeSpan ExtraTime => Command == "EEPRS" ? EepromTime : TimeSpan.Zero;

    public string Text =>
        (SerialNumber is null ? "<" : $"[{SerialNumber}:")
        + Command
        + _mark
        + (Arguments.Length == 0 ? "" : ":" + string.Join(":", Arguments));

    private Func<ElveflowReply, bool>? Fits { get; set; }

    public static ElveflowRequest Read(string command, params string[] arguments) =>
        Read(Effect.Query, command, arguments);

    /// <summary>For a read that changes the device all the same, as <c>EEPRS?</c> does.</summary>
    public static ElveflowRequest Read(Effect effect, string command, params string[] arguments) =>
        new(effect, command, "?", arguments);

    public static ElveflowRequest Write(Effect effect, string command, params string[] arguments) =>
        new(effect, command, "!", arguments);

    public static ElveflowRequest Reset() => new(Effect.Action, ResetCommand, "", []);

    /// <summary>A frame as the trace shows it.</summary>
    public static string Describe(TraceDirection direction, byte[] bytes)
    {
        var text = ByteString.Printable(
            direction != TraceDirection.Discarded && bytes is [.., (byte)'\n'] ? bytes.Take(bytes.Length - 1) : bytes
        );
        return
            direction != TraceDirection.Sent
            && ElveflowReply.Parse(bytes, 0, bytes.Length) is { IsRefusal: true } refusal
            ? $"{text} ({ElveflowReply.Meaning(refusal.Code)})"
            : text;
    }

    /// <summary>Routes it to a module; null leaves it direct.</summary>
    public ElveflowRequest To(string? serialNumber)
    {
        SerialNumber = serialNumber;
        return this;
    }

    /// <summary>
    /// Says which values answer this request. With no checksum, that is all that tells a damaged line or another
    /// channel's reply.
    /// </summary>
    public ElveflowRequest Expecting(Func<ElveflowReply, bool> fits)
    {
        Fits = fits;
        return this;
    }

    public override byte[] Encode(int attempt) => Encoding.ASCII.GetBytes(Text + "\n");

    public override Scan Scan(ArraySegment<byte> bytes, bool isQuiet)
    {
        var (buffer, start) = (bytes.Array!, bytes.Offset);
        if (!ElveflowReply.IsStart(buffer[start]))
        {
            return Lines.Scan.Skip(1);
        }

        for (var i = 1; i < bytes.Count; i++)
        {
            // A second start mark means that the line before it was cut.
            if (buffer[start + i] == '>' || i >= LongestReply)
            {
                return Lines.Scan.Skip(1);
            }

            if (buffer[start + i] == '\n')
            {
                return IsAnsweredBy(ElveflowReply.Parse(buffer, start, i + 1))
                    ? Lines.Scan.Reply(i + 1)
                    : Lines.Scan.Skip(1);
            }
        }

        return Lines.Scan.NeedMore;
    }

    public override ElveflowReply Decode(byte[] frame) =>
        ElveflowReply.Parse(frame, 0, frame.Length) ?? new ElveflowReply(null, Command, ElveflowReply.Success, []);

    // The mark is not compared: the manual's sample reply to SEQCD! carries a question mark.
    private bool IsAnsweredBy(ElveflowReply? reply) =>
        reply is not null
        && reply.Command == Command
        && (reply.SerialNumber is null || reply.SerialNumber.Equals(SerialNumber, StringComparison.OrdinalIgnoreCase))
        && (reply.IsRefusal || Fits?.Invoke(reply) != false);
}
