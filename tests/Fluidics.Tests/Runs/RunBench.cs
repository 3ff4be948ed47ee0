using Fluidics.Elveflow;
using Fluidics.Runs;
using Fluidics.Simulation.Elveflow;

namespace Fluidics.Tests.Runs;

/// <summary>Two simulated hubs, a and b, on ports of their own, and a folder for journals.</summary>
internal sealed class RunBench : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("fluidics-").FullName;

    public RunBench() =>
        Devices = [
            A.Connect<ValveHub>(options => options.Name = "a"),
            B.Connect<ValveHub>(options => options.Name = "b"),
        ];

    public Bench A { get; } = new(DeviceType.ValveHub);

    public Bench B { get; } = new(DeviceType.ValveHub);

    public FluidDevice[] Devices { get; }

    public string Journal => Path.Combine(_folder, "run.jsonl");

    public List<ProtocolResult> Results { get; } = [];

    public ProtocolRun? LastRun { get; private set; }

    /// <summary>The valves that are really open, such as "1, 4|2".</summary>
    public string Open => $"{A.Unit<SimulatedValveHub>().OpenValves}|{B.Unit<SimulatedValveHub>().OpenValves}";

    public int WriteCount => A.SentText.Concat(B.SentText).Count(frame => frame.Contains('!'));

    /// <summary>The first row is row 2.</summary>
    public RunPlan Plan(string rows) =>
        RunPlan.For(ProtocolSheet.Parse("At,Device,Action,Value,Note\n" + rows, "p.csv"), Devices);

    public void Run(
        string rows,
        RunOptions? options = null,
        Action<ProtocolResult>? after = null,
        CancellationToken cancel = default
    ) =>
        (LastRun = new ProtocolRun(Plan(rows), options ?? new RunOptions { JournalPath = Journal })).Execute(
            result =>
            {
                Results.Add(result);
                after?.Invoke(result);
            },
            cancel
        );

    public List<RunRecord> ReadJournal() =>
        RunRecord.ReadAll(Journal, line => Assert.Fail($"Line {line} was skipped."), default);

    public void Dispose()
    {
        A.Dispose();
        B.Dispose();
        Directory.Delete(_folder, recursive: true);
    }
}
