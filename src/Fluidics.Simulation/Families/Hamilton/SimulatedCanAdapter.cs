using System.Text;
using Fluidics.Lines;

namespace Fluidics.Simulation.Hamilton;

/// <summary>A simulated Lawicel (SLCAN) adapter, with the CAN bus behind it. It has its own power.</summary>
public sealed class SimulatedCanAdapter : SimulatedDevice
{
    private const string Refusal = "\a";
    private static readonly int[] BitRates =
    [
        10_000,
        20_000,
        50_000,
        100_000,
        125_000,
        250_000,
        500_000,
        800_000,
        1_000_000,
    ];

    private readonly LineSettings _line;
    private readonly List<(int BitRate, Action<CanFrame> Take)> _nodes = [];
    private readonly StringBuilder _command = new();
    private StringBuilder? _reply;
    private TimeSpan _deafUntil;

    internal SimulatedCanAdapter(SimulatedWire wire, LineSettings line)
        : base(wire) => _line = line;

    /// <summary>Whether it answers commands with CR, z or BEL. Some adapters never do.</summary>
    public bool Acknowledges { get; set; } = true;

    /// <summary>Whether four digits of time follow the data of each frame.</summary>
    public bool AddsTimeStamps { get; set; }

    public bool IsOpen { get; private set; }

    public int? BitRate { get; private set; }

    /// <summary>How many empty lines it was sent. Some adapters would repeat their last command for each.</summary>
    public int EmptyLineCount { get; private set; }

    internal TimeSpan BootTime { get; private set; }

    internal bool HasHalfLine => _command.Length > 0;

    internal override string Fingerprint => $"open {IsOpen} at {BitRate}";

    internal override bool Hears(LineSettings line) => line == _line;

    internal override void PowerUp() { }

    internal override void PortOpened()
    {
        if (BootTime > TimeSpan.Zero)
        {
            (IsOpen, BitRate, _deafUntil) = (false, null, Now + BootTime);
            _command.Clear();
        }
    }

    /// <summary>It also restarts now, since a pseudo-terminal does not tell when it is opened.</summary>
    internal void RestartWhenOpened(TimeSpan bootTime)
    {
        BootTime = Require.Range(bootTime, TimeSpan.Zero, TimeSpan.FromMinutes(1), "AdapterBootTime");
        PortOpened();
    }

    /// <summary>Leaves it on the bus, with the start of a line in its buffer.</summary>
    internal void Abandon(string halfLine, int bitRate)
    {
        _command.Clear().Append(halfLine);
        if (HasHalfLine)
        {
            (IsOpen, BitRate) = (true, bitRate);
        }
    }

    internal void Join(int bitRate, Action<CanFrame> take) => _nodes.Add((bitRate, take));

    /// <summary>Passes on a frame from the bus.</summary>
    internal void Hear(int bitRate, CanFrame frame)
    {
        if (IsOpen && bitRate == BitRate)
        {
            var stamp = AddsTimeStamps ? Numbers.Format((long)Now.TotalMilliseconds % 60000, "X4") : "";
            var data = ByteString.Hex(frame.Data).Replace(" ", "");
            var line = $"t{Numbers.Format(frame.Id, "X3")}{frame.Data.Length}{data}{stamp}\r";
            if (_reply?.Append(line) is null)
            {
                Send(Encoding.ASCII.GetBytes(line));
            }
        }
    }

    // All that one write brings about goes back as one reply, so that a fault strikes the unit's answer and not just
    // the adapter's.
    internal override void Receive(byte[] bytes)
    {
        _reply = new StringBuilder();
        foreach (var value in Now < _deafUntil ? [] : bytes)
        {
            if (value == '\r')
            {
                var at = _reply.Length;
                var answer = Execute(_command.ToString());
                _reply.Insert(at, Acknowledges || answer.Length > 2 ? answer : "");
                _command.Clear();
            }
            else if (_command.Length <= SlcanLine.MaxLength)
            {
                _command.Append((char)value);
            }
        }

        Send(Encoding.ASCII.GetBytes(_reply.ToString()));
        _reply = null;
    }

    private string Execute(string command)
    {
        switch (command)
        {
            case "":
                EmptyLineCount++;
                break;
            case "O" when !IsOpen && BitRate is not null:
            case "C" when IsOpen:
                IsOpen = !IsOpen;
                break;
            case ['S', >= '0' and <= '8'] when !IsOpen:
                BitRate = BitRates[command[1] - '0'];
                break;
            case "Z0" or "Z1" when !IsOpen:
                AddsTimeStamps = command == "Z1";
                break;
            case "V":
                return "V0101\r";
            case ['t', ..] when IsOpen && SlcanLine.Read(SlcanLine.Encode(command), 0).Frame is { } frame:
                _nodes.FindAll(node => node.BitRate == BitRate).ForEach(node => node.Take(frame));
                return "z\r";
            default:
                return Refusal;
        }

        return "\r";
    }
}
