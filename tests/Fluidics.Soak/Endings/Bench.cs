using System.Text;
using Fluidics.Elveflow;
using Fluidics.Fluidra;
using Fluidics.Hamilton;
using Fluidics.Simulation;
using Fluidics.Simulation.Elveflow;
using Fluidics.Simulation.Fluidra;
using Fluidics.Simulation.Hamilton;
using Fluidics.Simulation.Xavitech;

namespace Fluidics.Soak.Endings;

/// <summary>
/// The fresh simulators and connections of one ending. Their clocks run, but far faster than real time.
/// </summary>
/// <param name="prefix">Begins each device's name, so that a notice can be traced to its ending.</param>
internal sealed class Bench(string prefix, Random chance)
{
    private const double Speed = 1000;
    private const string RoutedHub = "V00001";
    private const string Controller = "48V200";

    private readonly List<FluidSimulator> _lines = [];
    private readonly List<Unit> _units = [];
    private TimeSpan _stopTimeout;

    public IReadOnlyList<FluidSimulator> Lines => _lines;

    public IReadOnlyList<Unit> Units => _units;

    /// <summary>Adds one line of each family that is given.</summary>
    public void Build(IEnumerable<DeviceType> families)
    {
        foreach (var family in families)
        {
            _stopTimeout = chance.Next(4) == 0 ? TimeSpan.FromSeconds(2) : TimeSpan.FromDays(1);
            Action add = family switch
            {
                DeviceType.ValveHub => AddHub,
                DeviceType.ControlCenter => AddCenter,
                DeviceType.Mvp => AddSelectors,
                DeviceType.Ampv => AddPoolValves,
                _ => AddPumps,
            };
            add();
        }
    }

    /// <summary>A second connection to a unit, which can only read.</summary>
    public static FluidDevice Monitor(Unit unit) =>
        FluidDevice.Connect(
            new ConnectionOptions(unit.Device.Type)
            {
                Name = $"{unit.Name}-monitor",
                Port = unit.Line.Port,
                Address = unit.Device.Address,
                ReadOnly = true,
            }
        );

    private static string Text(byte[] request) => Encoding.Latin1.GetString(request);

    // A read of a sequencer begins by selecting its channel, which moves nothing.
    private static bool IsElveflowWrite(byte[] request) =>
        Text(request) is var text && text.Contains('!') && !text.Contains("SCHAN", StringComparison.Ordinal);

    private static bool IsForRoutedHub(byte[] request) =>
        Text(request).StartsWith($"[{RoutedHub}", StringComparison.Ordinal);

    private FluidSimulator StartLine(DeviceType type, params int[] addresses)
    {
        _lines.Add(FluidSimulator.Start(new SimulatorOptions(type) { Addresses = addresses, Speed = Speed }));
        return _lines[^1];
    }

    /// <summary>A third of the devices stop on exit, and a third have the safe state that is offered.</summary>
    private FluidDevice Connect(ConnectionOptions options, string name, string safeState)
    {
        options.Name = prefix + name;
        options.StopTimeout = _stopTimeout;
        options.StopOnExit = chance.Next(3) == 0;
        var device = FluidDevice.Connect(options);
        device.SafeState = chance.Next(3) == 0 ? [Unit.Parse(device, safeState)] : [];
        return device;
    }

    private void AddHub()
    {
        var line = StartLine(DeviceType.ValveHub);
        var hub = Connect(new ConnectionOptions(DeviceType.ValveHub) { Port = line.Port }, "hub", "On 16");
        AddValves(hub, line, (SimulatedValveHub)line.Devices[0], router: null);
    }

    private void AddValves(FluidDevice hub, FluidSimulator line, SimulatedValveHub truth, Unit? router)
    {
        int[] safe = hub.SafeState.Count > 0 ? [16] : [];
        _units.Add(
            new Unit(hub, line)
            {
                Router = router,
                Actions = ["On 1", "On 2", "On 3 4", "On 5 6 7", "Off 1", "Off 2 3", "Only 8"],
                Hears = request => router is null || IsForRoutedHub(request),
                IsWrite = IsElveflowWrite,
                IsHarmless = () => !truth.OpenValves.Except(safe).Any(),
                IsSafe = () => truth.OpenValves.SequenceEqual(safe),
                State = () => $"valves [{truth.OpenValves}]",
            }
        );
    }

    private void AddCenter()
    {
        var line = StartLine(DeviceType.ControlCenter);
        var truth = (SimulatedControlCenter)line.Devices[0];
        var center = Connect(new ConnectionOptions(DeviceType.ControlCenter) { Port = line.Port }, "center", "On 4");

        // The program opens a valve again and again, so a stop that misses it shows.
        ((ControlCenter)center).SetProgram(
            0,
            [
                SequencerStep.ForValves([3], "again"),
                SequencerStep.ForWait(TimeSpan.FromSeconds(5)),
                SequencerStep.ForGoto("again", 1000),
            ]
        );

        int[] safe = center.SafeState.Count > 0 ? [4] : [];
        var regulator = truth.GetModule(Controller).Regulator;
        bool IsHarmless() =>
            !truth.OpenValves.Except(safe).Any()
            && regulator.Target == 0
            && truth.Channels[0].State == SequencerState.Stop;
        var router = new Unit(center, line)
        {
            Actions = ["On 1", "On 2", "Off 1", $"Pressure {Controller} 300", $"Pressure {Controller} 0", "Run 0"],
            Hears = request => !IsForRoutedHub(request),
            IsWrite = IsElveflowWrite,
            IsHarmless = IsHarmless,
            IsSafe = () => IsHarmless() && truth.OpenValves.SequenceEqual(safe),
            State = () => $"valves [{truth.OpenValves}], {regulator.Target} mbar, {truth.Channels[0].State}",
        };
        _units.Add(router);

        var options = new ConnectionOptions(DeviceType.ValveHub) { Via = center, SerialNumber = RoutedHub };
        AddValves(Connect(options, "routed", "On 16"), line, truth.GetModule(RoutedHub).ValveHub!, router);
    }

    private void AddSelectors()
    {
        var line = StartLine(DeviceType.Mvp, 0, 1);
        foreach (var truth in line.Devices.Cast<SimulatedMvp>())
        {
            var options = new ConnectionOptions(DeviceType.Mvp) { Port = line.Port, Address = truth.Address };
            var mvp = (Mvp)Connect(options, $"mvp{truth.Address}", "Position 8");
            mvp.Initialize();
            var hasSafeState = mvp.SafeState.Count > 0;
            _units.Add(
                new Unit(mvp, line)
                {
                    Actions = ["Position 2", "Position 4", "Position 6", "Command h26003M4000h26005R"],
                    Hears = request => request[1] == '1' + truth.Address,

                    // A command string ends in R, ETX and the checksum.
                    IsWrite = request => request[^3] == 'R',
                    IsHarmless = () => hasSafeState || !truth.IsBusy,
                    IsSafe = () => !truth.IsBusy && (!hasSafeState || truth.Position == 8),
                    State = () => $"position {truth.Position}, busy {truth.IsBusy}",
                }
            );
        }
    }

    private void AddPoolValves()
    {
        // The watchdog is set so late that it cannot hide a valve that was left in Waste.
        var watchdog = TimeSpan.FromSeconds(ushort.MaxValue);
        var line = StartLine(DeviceType.Ampv, 11, 12);
        foreach (var truth in line.Devices.Cast<SimulatedAmpv>())
        {
            var address = truth.Address;
            var options = new ConnectionOptions(DeviceType.Ampv) { Port = line.Port, Address = address };
            var valve = Connect(options, $"ampv{address}", "Mode Closed");
            var safe = valve.SafeState.Count > 0 ? AmpvMode.Closed : AmpvMode.Filtration;
            _units.Add(
                new Unit(valve, line)
                {
                    HasDeadlines = true,
                    Actions = ["Mode Circulation", "Mode Waste 3s", "Mode Filtration"],
                    OtherChanges = [new AmpvModeChange(AmpvMode.Waste, AmpvWaste.Indefinite(watchdog))],
                    Hears = request => request[0] == address,

                    // Modbus functions 1 to 4 read.
                    IsWrite = request => request[1] > 4,
                    IsHarmless = () => truth.Mode is not (AmpvMode.Waste or AmpvMode.Circulation),
                    IsSafe = () => truth.Mode == safe,
                    IsDraining = () => truth.Mode == AmpvMode.Waste,
                    State = () => truth.Mode.ToString(),
                }
            );
        }
    }

    private void AddPumps()
    {
        var line = StartLine(DeviceType.Xavitech, 1, 2);
        foreach (var truth in line.Devices.Cast<SimulatedXavitechPump>())
        {
            var options = new ConnectionOptions(DeviceType.Xavitech) { Port = line.Port, Address = truth.Address };
            var pump = Connect(options, $"pump{truth.Address}", "StrokeDelay 2000");
            var hasSafeState = pump.SafeState.Count > 0;
            _units.Add(
                new Unit(pump, line)
                {
                    Actions = ["Start", "Start", "Stop", "StrokeDelay 500"],
                    Hears = request => request[3] == truth.Address,
                    IsWrite = request => request[6] >= 0x80,
                    IsHarmless = () => !truth.IsPumping,
                    IsSafe = () => !truth.IsPumping && (!hasSafeState || truth.StrokeDelay == 2000),
                    State = () => $"pumping {truth.IsPumping}, stroke delay {truth.StrokeDelay}",
                }
            );
        }
    }
}
