using System.Text;
using Fluidics.Hamilton;
using Fluidics.Lines;

namespace Fluidics.Simulation.Hamilton;

/// <summary>The unit's CAN side (manual 4.4).</summary>
internal sealed class MvpCanInterface
{
    private static readonly TimeSpan BootInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Table E-2, and the number by which a syringe pump is asked for its position.</summary>
    private static readonly Dictionary<string, string> Reports = new()
    {
        ["0"] = "?",
        ["10"] = "F",
        ["23"] = "&",
        ["29"] = "Q",
        ["13"] = "?13",
        ["14"] = "?14",
        ["22"] = "?22",
    };

    private readonly SimulatedMvp _unit;
    private readonly MvpMachine _machine;
    private readonly SimulatedCanAdapter _adapter;
    private readonly int _address;
    private readonly int _bitRate;
    private int _bootedLife = -1;
    private TimeSpan _nextBootRequest;
    private string? _fragment;
    private bool _owesCompletion;

    public MvpCanInterface(SimulatedMvp unit, MvpMachine machine, int address, int bitRate, SimulatedCanAdapter adapter)
    {
        (_unit, _machine, _address, _bitRate, _adapter) = (unit, machine, address, bitRate, adapter);
        adapter.Join(bitRate, Take);
    }

    public TimeSpan? NextUtterance =>
        !_adapter.IsOpen ? null
        : !IsBooted ? _nextBootRequest
        : !_owesCompletion ? null
        : _machine.IsRunning ? _machine.NextEvent
        : _machine.Now;

    public int BitRate => _bitRate;

    /// <summary>The frame that holds ZR, as an adapter is given it, without its line end.</summary>
    public string InitializingLine => $"t{Numbers.Format(0x101 | (_address << 3), "X3")}25A52";

    private bool IsBooted => _bootedLife == _machine.Life;

    /// <summary>Sends what has fallen due: a boot request, or the completion of an action.</summary>
    public void SpeakUp()
    {
        if (!IsBooted)
        {
            (_owesCompletion, _fragment) = (false, null);
            if (_machine.Now >= _nextBootRequest)
            {
                _nextBootRequest = _machine.Now + BootInterval;
                if (_machine.IsAwake)
                {
                    _adapter.Hear(_bitRate, new CanFrame(0x482 | (_address << 3), []));
                }
            }
        }
        else if (_owesCompletion && !_machine.IsRunning)
        {
            _owesCompletion = false;
            if (_unit.CompletesWhenTerminated || !_machine.WasTerminated)
            {
                Respond(MvpFrameType.Action, _machine.Status);
            }
        }
    }

    private void Take(CanFrame frame)
    {
        if (
            frame is { Id: 0x080, Data: [var first, var second] }
            && first == second
            && first == 0x20 + _address
            && _machine.IsAwake
        )
        {
            _bootedLife = _machine.Life;
        }
        else if (IsBooted && (frame.Id & ~0x07) == (0x100 | (_address << 3)))
        {
            Serve((MvpFrameType)(frame.Id & 0x07), Encoding.ASCII.GetString(frame.Data));
            SpeakUp();
        }
    }

    private void Serve(MvpFrameType type, string text)
    {
        switch (type)
        {
            case MvpFrameType.Start:
                _fragment = text;
                break;
            case MvpFrameType.Middle:
                _fragment = _fragment is { Length: <= MvpParser.MaxLength } ? _fragment + text : _fragment;
                break;
            case MvpFrameType.Report:
                Respond(
                    type,
                    Reports.TryGetValue(text, out var query)
                        ? _machine.Take(query)
                        : _machine.Status with
                        {
                            Error = MvpError.InvalidCommand,
                        }
                );
                break;
            case MvpFrameType.Action:
                (text, _fragment) = (_fragment + text, null);
                Send(type, []);
                Act(text);
                break;
            case MvpFrameType.OnTheFly or MvpFrameType.Common:
                Send(type, []);
                Command(type, text);
                break;
        }
    }

    private void Act(string text)
    {
        // One action at a time (4.4.1), and queries have their own frame type.
        var refusal =
            _machine.IsRunning ? MvpError.Busy
            : MvpParser.Parse(text).Kind == MvpStringKind.Query ? MvpError.InvalidCommand
            : MvpError.None;
        if (refusal == MvpError.None)
        {
            _machine.Take(text);
            _owesCompletion = true;
        }
        else
        {
            Respond(MvpFrameType.Action, _machine.Status with { Error = refusal });
        }
    }

    /// <summary>Table 4-9.</summary>
    private void Command(MvpFrameType type, string text)
    {
        switch (
            type == MvpFrameType.Common ? text
            : text is "T" or "TR" ? "4"
            : ""
        )
        {
            case "0":
                _machine.Reset();
                break;
            case "1" or "3":
                _owesCompletion |= _machine.Take(text == "1" ? "R" : "X").Error != MvpError.Busy;
                break;
            case "2":
                _machine.Take("");
                break;
            case "4":
                _machine.Take("T");
                break;
            default:
                Respond(type, _machine.Status with { Error = MvpError.InvalidCommand });
                break;
        }
    }

    private void Respond(MvpFrameType type, MvpAnswer answer)
    {
        byte[] data = [MvpStatusByte.Of(answer), 0, .. Encoding.ASCII.GetBytes(answer.Data)];
        for (var at = 0; at < data.Length; at += CanFrame.MaxData)
        {
            var isLast = at + CanFrame.MaxData >= data.Length;
            var part =
                !isLast ? (at == 0 ? MvpFrameType.Start : MvpFrameType.Middle)
                : at > 0 && _unit.EndsLongReportWithType1 ? MvpFrameType.Action
                : type;
            Send(part, [.. data.Skip(at).Take(CanFrame.MaxData)]);
        }
    }

    private void Send(MvpFrameType type, byte[] data) =>
        _adapter.Hear(_bitRate, new CanFrame(0x500 | (_address << 3) | (int)type, data));
}
