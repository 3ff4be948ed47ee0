using System.Text;
using Fluidics.Hamilton;
using Fluidics.Rigs;
using Fluidics.Runs;
using Fluidics.Simulation.Elveflow;
using Fluidics.Simulation.Fluidra;
using Fluidics.Simulation.Hamilton;
using Fluidics.Simulation.Xavitech;
using Fluidics.Tests.Runs;

namespace Fluidics.Tests.Methods;

/// <summary>A simulator of each family, connected from one rig whose plumbing the test gives.</summary>
internal sealed class PlumbedBench : IDisposable
{
    public const string Pumped = """
        Feeds = @{ main = @{ Start = 'pump Start'; Stop = 'pump Stop'; Flow = '500 uL/min'
            Speeds = @{ '5 mL/min' = 'pump StrokeDelay 200' } } }
        Routes = @{
            PBS = 'valve Position 2', 'hub Only Chamber'
            Probe = @{ Steps = 'valve Position 5', 'hub Only Chamber'; Tube = '125 uL'; Available = '2 mL' }
            Slow = @{ Steps = 'valve Position 6', 'hub Only Chamber'; Flow = '100 uL/min'; Liquid = 'Probe' }
        }

        """;

    public const string Guarded = """
        Interlocks = @(
            @{ While = 'pump Start'; Require = 'hub On Chamber' }
            @{ Never = 'hub On Acid', 'hub On Base' }
        )

        """;

    private static readonly (string Name, DeviceType Type)[] Kinds =
    [
        ("valve", DeviceType.Mvp),
        ("hub", DeviceType.ValveHub),
        ("pump", DeviceType.Xavitech),
        ("center", DeviceType.ControlCenter),
        ("pool", DeviceType.Ampv),
    ];

    private readonly Dictionary<string, (Bench Bench, FluidDevice Device)> _units = [];
    private readonly List<(string Device, byte[] Frame, TimeSpan At)> _seen = [];

    public PlumbedBench(string plumbing, string hubKeys = "")
    {
        Rig = Parse(plumbing, hubKeys);
        foreach (var (name, type) in Kinds)
        {
            var bench = new Bench(type);
            var device = bench.Connect<FluidDevice>(options => options.Name = name);
            (device as Mvp)?.Initialize();
            device.Adopt(Rig.Find(name)!);
            _units[name] = (bench, device);
            bench.Simulator.Wire.Observer = (frame, _) => Record(name, frame, bench.Now);
        }
    }

    public RigFile Rig { get; }

    public SimulatedXavitechPump Pump => Line("pump").Unit<SimulatedXavitechPump>();

    public SimulatedMvp Valve => Line("valve").Unit<SimulatedMvp>();

    public SimulatedAmpv Pool => Line("pool").Unit<SimulatedAmpv>();

    public SimulatedModule Regulator =>
        Line("center")
            .Unit<SimulatedControlCenter>()
            .Modules.First(module => module.ModuleType.ToString() == "PressureController");

    public string Open => Line("hub").Unit<SimulatedValveHub>().OpenValves.ToString();

    public List<string> Warnings { get; } = [];

    /// <summary>What has changed a device so far, in order, with the time on that device's clock.</summary>
    public List<(string What, TimeSpan At)> Changes
    {
        get
        {
            lock (_seen)
            {
                return
                [
                    .. _seen
                        .Select(seen => (What: Name(seen.Device, seen.Frame)!, seen.At))
                        .Where(seen => seen.What is not null),
                ];
            }
        }
    }

    public string[] Order => [.. Changes.Select(change => change.What)];

    public FluidDevice this[string name] => _units[name].Device;

    public static RigFile Parse(string plumbing, string hubKeys = "") =>
        RigFile.Parse(
            $$"""
            @{ Version = 1; Devices = @{
                valve = @{ Type = 'Mvp'; Port = 'COM1' }
                hub = @{ Type = 'ValveHub'; Port = 'COM2'; Valves = @{ Chamber = 1; Acid = 2; Base = 3 }; {{hubKeys}} }
                pump = @{ Type = 'Xavitech'; Port = 'COM3' }
                center = @{ Type = 'ControlCenter'; Port = 'COM4' }
                pool = @{ Type = 'Ampv'; Port = 'COM5' } }
            {{plumbing}} }
            """,
            Path.Combine(Path.GetTempPath(), "rig.psd1")
        );

    /// <summary>Rows as a sheet has them, parted by semicolons. The first is row 2.</summary>
    public static ProtocolSheet Sheet(string rows) =>
        ProtocolSheet.Parse("At,Device,Action,Value,Timeout\n" + rows.Replace("; ", "\n"), "p.csv");

    public Bench Line(string name) => _units[name].Bench;

    /// <summary>Makes changes as cmdlets do, such as "hub On 1; pump Start".</summary>
    public void Do(string steps)
    {
        foreach (var words in steps.Split("; ").Select(step => step.Split(' ', 2)))
        {
            ChangeRunner.Run(this[words[0]].Step(words[1]), this[words[0]], new Approving());
        }
    }

    public RunPlan Plan(string rows, RunOptions? options = null) =>
        RunPlan.For(Sheet(rows), Workbench.Of(_units.Values.Select(unit => unit.Device)), options);

    public List<ProtocolResult> Run(string rows, RunOptions? options = null, Action<RunEvent>? watch = null)
    {
        var (run, results) = (
            new ProtocolRun(Plan(rows, options), options ?? new RunOptions()),
            new List<ProtocolResult>()
        );
        run.Happened += news =>
        {
            Warnings.AddRange(news is RunWarned warned ? [warned.Message] : []);
            watch?.Invoke(news);
        };
        run.Execute(results.Add, default);
        return results;
    }

    public void Forget()
    {
        lock (_seen)
        {
            _seen.Clear();
        }
    }

    public void Dispose() => _units.Values.ToList().ForEach(unit => unit.Bench.Dispose());

    /// <summary>
    /// Goes by the bytes in the manuals. Null for a query, and for the second frame of a pump's stop.
    /// </summary>
    private static string? Name(string device, byte[] frame)
    {
        var text = Encoding.Latin1.GetString(frame).Trim();
        return device switch
        {
            "pump" => frame[4..^1] switch
            {
                [0, 122, 129, 220, 0] => "pump start",
                [0, 122, 129, 0, 0] => "pump stop",
                [1, 126, 129, var low, var high] => $"pump delay {low + (high << 8)}",
                _ => null,
            },
            "valve" => text.Contains("h2600")
                ? $"valve {text[text.IndexOf("h2600", StringComparison.Ordinal) + 5]}"
                : null,
            "pool" => frame[1] is 5 or 6 or 15 or 16 ? "pool" : null,
            _ when text.Contains("PRESS!") => $"pressure {text[(text.LastIndexOf(':') + 1)..]}",
            _ => text.Contains("VALV") && text.Contains('!') ? device : null,
        };
    }

    private void Record(string device, byte[] frame, TimeSpan at)
    {
        lock (_seen)
        {
            _seen.Add((device, frame, at));
        }
    }

    private sealed class Approving() : ChangeSource(CancellationToken.None)
    {
        public override bool Approve(FluidDevice device, Change change) => true;
    }
}
