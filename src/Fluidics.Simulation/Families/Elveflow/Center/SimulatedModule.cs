using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

/// <summary>
/// A module behind a simulated Control Center. Only what the Control Center's manual says of modules is modelled.
/// </summary>
public sealed class SimulatedModule
{
    private const int SensorChannels = 4;
    private const int Ob1Outlets = 4;

    private readonly SimulatedControlCenter _center;
    private readonly double[] _sensors = new double[SensorChannels];
    private readonly Regulator[] _outlets;
    private double _sensorGain;

    internal SimulatedModule(
        SimulatedControlCenter center,
        string serialNumber,
        int typeCode,
        string parent,
        int channel
    )
    {
        (_center, SerialNumber, TypeCode, Parent, Channel) = (center, serialNumber, typeCode, parent, channel);
        ModuleType = new ControlCenterModule("", serialNumber, typeCode, channel, parent).ModuleType;
        OutletCount = ModuleType == ModuleType.Ob1 ? Ob1Outlets : 1;
        _outlets = [.. Enumerable.Range(0, OutletCount).Select(_ => new Regulator())];
        ValveHub = ModuleType == ModuleType.ValveHub ? new SimulatedValveHub(center.Wire, serialNumber) : null;
    }

    public string SerialNumber { get; }

    public ModuleType ModuleType { get; }

    public int TypeCode { get; }

    public string Parent { get; }

    public int Channel { get; }

    /// <summary>The unit itself, for a Valve Hub.</summary>
    public SimulatedValveHub? ValveHub { get; }

    /// <summary>It stays on its parent's list and answers nothing, as for a moment after it is unplugged.</summary>
    public bool IsSilent { get; set; }

    /// <summary>What a pressure controller reads.</summary>
    public double Millibar => _center.Look(() => Regulator.At(_center.Engine.Now));

    /// <summary>How many of an OB1's four outlets are fitted. The others are refused.</summary>
    public int OutletCount { get; set; }

    /// <summary>What each outlet of an OB1 reads.</summary>
    public ValueList<double> OutletMillibars =>
        _center.Look(() =>
            new ValueList<double>(_outlets.Take(OutletCount).Select(outlet => outlet.At(_center.Engine.Now)))
        );

    /// <summary>
    /// The last 1,000 pressures that it was set to. The rounds of a long loop that are skipped over are left out.
    /// </summary>
    public ValueList<double> PressureHistory =>
        _center.Look(() => new ValueList<double>(Regulator.History.Select(entry => entry.Millibar)));

    /// <summary>How long a pressure controller goes on reading its old pressure.</summary>
    public TimeSpan SettleTime
    {
        get => TimeSpan.FromMilliseconds(Regulator.SettleTime);
        set =>
            _center.Touch(() => Array.ForEach(_outlets, outlet => outlet.SettleTime = StepValues.Milliseconds(value)));
    }

    /// <summary>The most that the supply gives, whatever is asked for.</summary>
    public double SupplyMillibar
    {
        get => Regulator.Supply;
        set => _center.Touch(() => Regulator.Supply = value);
    }

    /// <summary>What a pressure controller's sensor adds for each millibar, as a flow sensor would.</summary>
    public double SensorGain
    {
        get => _sensorGain;
        set => _center.Touch(() => _sensorGain = value);
    }

    /// <summary>The values of the last CNECT.</summary>
    public string? Feedback { get; private set; }

    internal Regulator Regulator => _outlets[0];

    internal string Fingerprint =>
        $"{SerialNumber} {string.Join(" ", _outlets.Select(outlet => Numbers.Format(outlet.Target)))} "
        + $"{Feedback} {ValveHub?.Fingerprint}";

    /// <summary>Sets what a sensor reads: index 1 of a pressure controller, or 0 to 3 of a sensor hub.</summary>
    public void SetSensor(int index, double value) =>
        _center.Touch(() => _sensors[Require.Range(index, 0, SensorChannels - 1, "Index")] = value);

    public override string ToString() => $"{ModuleType} {SerialNumber}";

    internal void PowerUp()
    {
        Array.ForEach(_outlets, outlet => outlet.Vent());
        Feedback = null;
        ValveHub?.PowerUp();
    }

    /// <summary>What an IF step sees; null where the module has no such reading.</summary>
    internal double? Reading(int index) =>
        (ModuleType, index) switch
        {
            _ when IsSilent => null,
            (ModuleType.PressureController, 0) => Regulator.At(_center.Engine.Now),
            (ModuleType.PressureController, 1) => _sensors[1] + (_sensorGain * Regulator.At(_center.Engine.Now)),
            (ModuleType.SensorHub, < SensorChannels) => _sensors[index],
            _ => null,
        };

    /// <summary>Null is no reply.</summary>
    internal ElveflowAnswer? Execute(ElveflowCommand command) =>
        (ModuleType, command) switch
        {
            _ when IsSilent => null,
            (ModuleType.ValveHub, _) => ValveHub!.IsAwake ? ValveHub.Execute(command) : null,
            (_, { Name: "RESET" }) => Reset(),
            (_, { Mark: "" }) => null,
            (_, { Name: "DEVSN", IsRead: true }) => ElveflowAnswer.Ok(SerialNumber),
            (_, { Name: "_IDN_", IsRead: true }) => ElveflowAnswer.Ok(ModuleType.ToString().ToUpperInvariant()),
            (_, { Name: "FIRMV", IsRead: true }) => ElveflowAnswer.Ok(_center.Firmware),
            (_, { Name: "PINGA", IsRead: true }) => ElveflowAnswer.Ok([
                .. Enumerable.Range(0, SensorChannels).Select(Reading).OfType<double>().Select(Real),
            ]),
            (ModuleType.Hub, { Name: "GETSN", IsRead: true }) => ElveflowAnswer.Ok(_center.ModuleList(SerialNumber)),
            (ModuleType.PressureController or ModuleType.Ob1, { Name: "PRESS" }) => Pressure(command),
            (ModuleType.PressureController, { Name: "CNECT", IsWrite: true }) => Connect(command),
            _ when ModuleChecks.Commands.TryGetValue(command.Name, out var takers) && takers.Contains(ModuleType) =>
                ElveflowAnswer.Ok(command.Arguments),
            _ => ModuleChecks.Commands.ContainsKey(command.Name) || command.Name is "CNECT" or "GETSN"
                ? new ElveflowAnswer("D0")
                : ElveflowAnswer.Impossible,
        };

    internal static string Real(double value) => Numbers.Format(value, "00000.00");

    private ElveflowAnswer? Reset()
    {
        PowerUp();
        return null;
    }

    private ElveflowAnswer Connect(ElveflowCommand command)
    {
        if (command.Arguments.Length != 3 || command.Integer(0) is null || command.Integer(2) is null)
        {
            return ElveflowAnswer.Impossible;
        }

        Feedback = string.Join(":", command.Arguments);
        return ElveflowAnswer.Ok(command.Arguments);
    }

    private ElveflowAnswer Pressure(ElveflowCommand command)
    {
        // A step drops the index that the direct PRESS has (manual, "Modification").
        var use =
            command.IsFromStep ? PressureIndexUse.Refused
            : ModuleType == ModuleType.Ob1 ? PressureIndexUse.Required
            : _center.PressureIndex;
        var hasIndex = use == PressureIndexUse.Required;
        var fields = (hasIndex ? 1 : 0) + (command.IsWrite ? 1 : 0);
        if (command.Arguments.Length < fields || (command.Arguments.Length > fields && use != PressureIndexUse.Ignored))
        {
            return ElveflowAnswer.Impossible;
        }

        if ((hasIndex ? command.Integer(0) : 0) is not { } index || index >= Math.Min(OutletCount, _outlets.Length))
        {
            return ElveflowAnswer.WrongChannel;
        }

        var (outlet, now) = (_outlets[index], _center.Engine.Now);
        var shown = outlet.At(now);
        if (command.IsWrite)
        {
            if (ModuleValues.Read(command.Arguments[fields - 1]) is not { } millibar)
            {
                return ElveflowAnswer.Impossible;
            }

            outlet.Set(millibar, now);
            shown = _center.PressureWritesEchoReading ? shown : millibar;
        }

        return hasIndex && _center.PressureRepliesRepeatIndex
            ? ElveflowAnswer.Ok(Numbers.Format(index, "D2"), Real(shown))
            : ElveflowAnswer.Ok(Real(shown));
    }
}
