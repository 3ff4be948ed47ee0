using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

public sealed partial class SimulatedControlCenter
{
    private readonly List<SimulatedModule> _modules = [];

    public ValueList<SimulatedModule> Modules => Look(() => new ValueList<SimulatedModule>(_modules));

    private int Connectors => ListsFourConnectors ? 4 : 5;

    public SimulatedModule GetModule(string serialNumber) =>
        Look(() => Find(ModuleValues.Serial(serialNumber, "SerialNumber")))
        ?? throw Require.Invalid($"The simulator has no module {serialNumber}. It has {Modules}.");

    /// <summary>
    /// Plugs a module into the first free connector of the Control Center, or of the hub <paramref name="parent"/>.
    /// </summary>
    public SimulatedModule AddModule(ModuleType type, string serialNumber, string? parent = null) =>
        AddModuleOfCode(
            type switch
            {
                ModuleType.Ob1 => 3,
                ModuleType.Hub => 6,
                ModuleType.PressureController => 7,
                ModuleType.SensorHub => 8,
                ModuleType.ValveHub => 9,
                ModuleType.RotaValve => 10,
                _ => throw Require.Invalid(
                    $"{type} is not a kind of module that can be plugged in. Give another, or use AddModuleOfCode."
                ),
            },
            serialNumber,
            parent
        );

    /// <summary>The same by the number that <c>GETSN</c> gives for its type.</summary>
    public SimulatedModule AddModuleOfCode(int typeCode, string serialNumber, string? parent = null) =>
        Look(() =>
        {
            var serial = ModuleValues.Serial(serialNumber, "SerialNumber");
            var host =
                string.IsNullOrEmpty(parent) ? SerialNumber
                : GetModule(parent!) is { ModuleType: ModuleType.Hub } hub ? hub.SerialNumber
                : throw Require.Invalid(
                    $"{parent} is not a hub, so nothing plugs into it. Give a hub's serial number, or none."
                );
            if (Find(serial) is not null || serial == SerialNumber)
            {
                throw Require.Invalid($"The simulator has a {serial} already. Give another serial number.");
            }

            var channel = FreeConnectors(host) is [var first, ..]
                ? first
                : throw Require.Invalid($"{host} has no free connector. Remove a module, or plug this one into a hub.");
            _modules.Add(
                new SimulatedModule(this, serial, Require.Range(typeCode, 1, 99, "The type code"), host, channel)
            );
            return _modules[_modules.Count - 1];
        });

    /// <summary>Unplugs a module, with all that is behind it.</summary>
    public void RemoveModule(string serialNumber) =>
        Touch(() =>
        {
            var module = GetModule(serialNumber);
            _modules
                .FindAll(child => child.Parent == module.SerialNumber)
                .ForEach(child => RemoveModule(child.SerialNumber));
            _modules.Remove(module);
        });

    internal SimulatedModule? Find(string serialNumber)
    {
        foreach (var module in _modules)
        {
            if (module.SerialNumber == serialNumber)
            {
                return module;
            }
        }

        return null;
    }

    // The last free connector of all goes to a new hub, so that there is always room.
    internal override void ProvideModule(DeviceType type, string serialNumber)
    {
        if (Find(serialNumber) is not null)
        {
            return;
        }

        string?[] free =
        [
            .. _modules
                .Where(module => module.ModuleType == ModuleType.Hub)
                .Select(hub => hub.SerialNumber)
                .Prepend(null)
                .SelectMany(host => FreeConnectors(host ?? SerialNumber).Select(_ => host)),
        ];
        var parent =
            free.Length > 1
                ? free[0]
                : AddModule(
                    ModuleType.Hub,
                    "X" + Numbers.Format(_modules.Count + 10_000),
                    free.FirstOrDefault()
                ).SerialNumber;
        AddModule(ModuleType.ValveHub, serialNumber, parent);
    }

    /// <summary>The values of <c>GETSN</c> for the Control Center or a hub.</summary>
    internal string[] ModuleList(string host) =>
        [
            .. Enumerable
                .Range(1, Connectors)
                .Select(channel => _modules.Find(module => module.Parent == host && module.Channel == channel))
                .SelectMany(module => new[] { Numbers.Format(module?.TypeCode ?? 0, "D2"), ListedSerial(module) }),
            "000",
        ];

    /// <summary>Hands a command to a module, or to the Control Center itself. Null is no reply.</summary>
    internal ElveflowAnswer? Deliver(string serialNumber, ElveflowCommand command) =>
        serialNumber == SerialNumber
            ? command.Name is "VALVE" or "VALVS"
                ? base.Execute(command)
                : new ElveflowAnswer("D0")
            : Find(serialNumber) is { } module
                ? module.Execute(command)
                : new ElveflowAnswer("NC");

    internal long NextSettling(long now) =>
        _modules.Aggregate(long.MaxValue, (next, module) =>
            module.Regulator.SettlesAt > now ? Math.Min(next, module.Regulator.SettlesAt) : next
        );

    /// <summary>All that steps can change outside the sequencer.</summary>
    internal object[] Phase(long now) =>
        [Open, .. _modules.Select(module => (object)(module.Regulator.Phase(now), module.ValveHub?.Open))];

    internal void Shift(long by) => _modules.ForEach(module => module.Regulator.Shift(by));

    private string ListedSerial(SimulatedModule? module) =>
        module is null ? new string('F', HasShortEmptySerial ? 6 : 8)
        : module.SerialNumber == ModuleWithOddSerial ? module.SerialNumber.Substring(1)
        : module.SerialNumber;

    private int[] FreeConnectors(string host) =>
        [
            .. Enumerable
                .Range(1, Connectors)
                .Except(_modules.Where(module => module.Parent == host).Select(module => module.Channel)),
        ];
}
