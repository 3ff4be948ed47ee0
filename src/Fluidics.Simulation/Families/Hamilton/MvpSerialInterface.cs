using System.Text;
using Fluidics.Hamilton;

namespace Fluidics.Simulation.Hamilton;

/// <summary>
/// The unit's RS-232/485 side. It answers each frame in the protocol that the frame came in (manual 4.2, 4.3).
/// </summary>
internal sealed class MvpSerialInterface(SimulatedMvp unit, MvpMachine machine, int address)
{
    private const byte Stx = 0x02;
    private const byte Etx = 0x03;

    /// <summary>What is kept of a frame: more than any command string, so that a longer one is still refused.</summary>
    private const int Capacity = MvpParser.MaxLength + 8;

    private readonly List<byte> _frame = [];
    private byte _sum;
    private bool _awaitsChecksum;
    private (int Life, int Number) _lastSequence;

    /// <summary>Takes one byte, and returns the reply if it ends a frame that gets one.</summary>
    public byte[]? Take(byte value)
    {
        if (_awaitsChecksum || (value == '\r' && _frame is [(byte)'/', ..]))
        {
            var isSound = !_awaitsChecksum || value == _sum;
            var frame = _frame.ToArray();
            _frame.Clear();
            _awaitsChecksum = false;
            return isSound && machine.IsAwake ? Serve(frame) : null;
        }

        if (value is Stx or (byte)'/')
        {
            _frame.Clear();
            _sum = 0;
        }
        else if (_frame.Count == 0)
        {
            return null;
        }

        _sum ^= value;
        _awaitsChecksum = value == Etx && _frame[0] == Stx;
        if (!_awaitsChecksum && _frame.Count < Capacity)
        {
            _frame.Add(value);
        }

        return null;
    }

    private byte[]? Serve(byte[] frame)
    {
        var isStandard = frame[0] == Stx;
        var header = isStandard ? 3 : 2;
        var isOwn = frame.Length >= header && frame[1] == 0x31 + address;
        if (!isOwn && !(frame.Length >= header && IsBroadcastToUs(frame[1])))
        {
            return null;
        }

        var life = machine.Life;
        var text = Encoding.ASCII.GetString(frame, header, frame.Length - header);
        var answer = isStandard ? Sequenced(frame[2], text) : machine.Take(text);
        return isOwn && (machine.Life == life || unit.AnswersReset) ? Frame(answer, isStandard) : null;
    }

    /// <summary>Table 4-2.</summary>
    private bool IsBroadcastToUs(byte target) =>
        !unit.MissesBroadcasts
        && (target == 0x5F || target == 0x41 + (address & 0x0E) || target == 0x51 + (address & 0x0C));

    /// <summary>Manual 4.3.1.</summary>
    private MvpAnswer Sequenced(byte data, string text)
    {
        if ((data & 0xF0) != 0x30 || (data & 0x07) == 0)
        {
            return machine.Status with { Error = MvpError.InvalidSequence };
        }

        var isSeen = (data & 0x08) != 0 && _lastSequence == (machine.Life, data & 0x07);
        _lastSequence = (machine.Life, data & 0x07);
        return !isSeen ? machine.Take(text)
            : unit.OnlyQTellsStatus ? new MvpAnswer(IsBusy: false, MvpError.None)
            : machine.Status;
    }

    private byte[] Frame(MvpAnswer answer, bool isStandard)
    {
        byte[] body =
        [
            isStandard ? Stx : (byte)'/',
            (byte)'0',
            MvpStatusByte.Of(answer),
            .. Encoding.ASCII.GetBytes(answer.Data),
            Etx,
        ];
        byte[] lead = (isStandard ? unit.SendsFFInStandard : unit.SendsFFInTerminal) ? [0xFF] : [];
        return isStandard
            ? [.. lead, .. body, body.Aggregate((sum, value) => (byte)(sum ^ value))]
            : [.. lead, .. body, (byte)'\r', (byte)'\n'];
    }
}

internal static class MvpStatusByte
{
    /// <summary>Manual 4.2.2.</summary>
    public static byte Of(MvpAnswer answer) => (byte)((answer.IsBusy ? 0x40 : 0x60) | ((int)answer.Error & 0x0F));
}
