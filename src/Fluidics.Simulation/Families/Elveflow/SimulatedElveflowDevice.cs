using System.Text;
using Fluidics.Elveflow;
using Fluidics.Lines;

namespace Fluidics.Simulation.Elveflow;

/// <summary>
/// What the simulated Valve Hub and Control Center share: the line syntax, the identity, the reset and the valves.
/// </summary>
public abstract class SimulatedElveflowDevice : SimulatedDevice
{
    private const int LongestLine = 256;
    private static readonly TimeSpan BootTime = TimeSpan.FromMilliseconds(300);

    private readonly StringBuilder _received = new();
    private readonly LineSettings _line;
    private readonly string _model;
    private readonly int _valveCount;
    private TimeSpan _awakeAt;
    private TimeSpan _busyUntil;
    private bool _isStalled;

    private protected SimulatedElveflowDevice(
        SimulatedWire wire,
        LineSettings line,
        string model,
        string serialNumber,
        string firmware,
        int valveCount
    )
        : base(wire) =>
        (_line, _model, SerialNumber, Firmware, _valveCount) = (line, model, serialNumber, firmware, valveCount);

    public override string SerialNumber { get; }

    public string Firmware { get; set; }

    /// <summary>The valves that are on, counted from 1.</summary>
    public ValueList<int> OpenValves => Look(() => new ValueList<int>(Open.Valves));

    public int ResetCount { get; private set; }

    /// <summary>Whether valve 1 is the top bit of <c>VALVS</c>, or the lowest.</summary>
    public bool FirstValveIsTopBit { get; set; } = true;

    /// <summary>Whether replies end with CR LF, or with LF alone.</summary>
    public bool SendsCarriageReturn { get; set; }

    /// <summary>
    /// Whether stray bytes stay in its input until the next line feed and spoil that line, or a start mark drops them.
    /// </summary>
    public bool KeepsStrayBytes { get; set; }

    internal ValveSet Open { get; set; }

    internal override string Fingerprint => $"valves {Open}, resets {ResetCount}";

    /// <summary>False while it starts up, when it hears nothing.</summary>
    internal bool IsAwake => Now >= _awakeAt;

    /// <summary>The channel of valve 1.</summary>
    private protected virtual int ValveOneChannel => 1;

    /// <summary>Whether it accepts a channel below that of valve 1, with no valve behind it.</summary>
    private protected virtual bool HasIdleChannel => false;

    /// <summary>The name that it tells its serial number by.</summary>
    private protected virtual string SerialNumberCommand => "DEVSN";

    /// <summary>Its answer to a value that is out of range.</summary>
    private protected virtual ElveflowAnswer OutOfBounds => ElveflowAnswer.Impossible;

    private protected virtual string RegisterFormat => "D2";

    private protected string Register => Numbers.Format(InWireOrder(Open).Bits, RegisterFormat);

    // Both devices hear both rates, so that connecting to the wrong one of them can be rehearsed.
    internal override bool Hears(LineSettings line) =>
        line == _line || line is { BaudRate: 115200 or 230400, Parity: LineParity.None };

    internal override void Receive(byte[] bytes)
    {
        foreach (var character in bytes.Select(value => (char)value))
        {
            if (
                character == '\n'
                && IsAwake
                && ElveflowCommand.Parse(_received.ToString()) is { } command
                && Execute(command) is { } answer
            )
            {
                var line = answer.Format(command) + (SendsCarriageReturn ? "\r\n" : "\n");
                _busyUntil = Durations.Max(_busyUntil, Now) + answer.WorkTime;
                Send([.. line.Select(letter => (byte)letter)], _busyUntil - Now);
            }

            if (character == '\n' || (character is '<' or '[' && !KeepsStrayBytes) || _received.Length >= LongestLine)
            {
                _received.Clear();
            }

            _received.Append(character == '\n' ? "" : character.ToString());
        }
    }

    internal override void PowerUp()
    {
        _received.Clear();
        (Open, _isStalled, _awakeAt, _busyUntil) = (default, false, Now + BootTime, Now);
    }

    internal override void Stall() => _isStalled = true;

    /// <summary>Runs a command, from the line or from a Control Center. Null is no reply.</summary>
    internal virtual ElveflowAnswer? Execute(ElveflowCommand command) =>
        command switch
        {
            { Target: not null } => null,
            { Name: "RESET", Mark: "", Arguments: [] } => Reset(),
            { Mark: "" } => null,
            { Name: "_IDN_" } => ReadOnly(command, _model),
            { Name: "FIRMV" } => ReadOnly(command, Firmware),
            { Name: "VALVE" } => Valve(command),
            { Name: "VALVS" } => Valves(command),
            _ => command.Name == SerialNumberCommand ? ReadOnly(command, SerialNumber) : ElveflowAnswer.Impossible,
        };

    private protected static ElveflowAnswer ReadOnly(ElveflowCommand command, params string[] values) =>
        command.IsWrite ? ElveflowAnswer.Locked
        : command.Arguments.Length > 0 ? ElveflowAnswer.Impossible
        : ElveflowAnswer.Ok(values);

    private ElveflowAnswer? Reset()
    {
        ResetCount++;
        PowerUp();
        return null;
    }

    private ValveSet InWireOrder(ValveSet valves) => FirstValveIsTopBit ? valves.Mirror(_valveCount) : valves;

    private ElveflowAnswer Valve(ElveflowCommand command)
    {
        if (command.Arguments.Length != (command.IsWrite ? 2 : 1) || command.Integer(0) is not { } channel)
        {
            return ElveflowAnswer.Impossible;
        }

        var valve = channel - ValveOneChannel + 1;
        if (valve == 0 && HasIdleChannel)
        {
            return ElveflowAnswer.Ok("00", Numbers.Format(command.Integer(1) ?? 0, "D2"));
        }

        if (valve < 1 || valve > _valveCount)
        {
            return ElveflowAnswer.WrongChannel;
        }

        if (
            (
                command.IsWrite ? command.Integer(1)
                : Open.Contains(valve) ? 1
                : 0
            )
            is not ((0 or 1) and var state)
        )
        {
            return OutOfBounds;
        }

        if (command.IsWrite)
        {
            var one = ValveSet.Of([valve], _valveCount);
            Switch(state == 1 ? Open.With(one) : Open.Without(one));
        }

        return ElveflowAnswer.Ok(Numbers.Format(channel, "D2"), Numbers.Format(state, "D2"));
    }

    private ElveflowAnswer Valves(ElveflowCommand command)
    {
        if (command.IsRead || command.Arguments.Length != 1)
        {
            return command.IsRead ? ReadOnly(command, Register) : ElveflowAnswer.Impossible;
        }

        if (command.Integer(0) is not { } register || register > ValveSet.First(_valveCount).Bits)
        {
            return OutOfBounds;
        }

        Switch(InWireOrder(new ValveSet(register)));
        return ElveflowAnswer.Ok(Numbers.Format(register, RegisterFormat));
    }

    private void Switch(ValveSet wanted)
    {
        if (wanted != Open)
        {
            (Open, _isStalled) = (_isStalled ? Open : wanted, false);
        }
    }
}
