using Fluidics.Rigs;
using Fluidics.Runs;
using Fluidics.Simulation;

namespace Fluidics.Framework;

/// <summary>
/// Reads a rig file and a protocol, runs one on the other with a journal and a report, and prints the rows.
/// </summary>
internal static class Rehearsal
{
    public static void Run(string rig, string protocol, string journal)
    {
        var devices = RigFile.Load(rig).Devices.Select(Connect).ToList();
        devices
            .OfType<Hamilton.Mvp>()
            .ToList()
            .ForEach(valve =>
                valve.Link.Family.ParseAction("Initialize", "", Labels.None).Run(valve, CancellationToken.None)
            );
        var run = new ProtocolRun(
            RunPlan.For(ProtocolSheet.Load(protocol), devices),
            new RunOptions { JournalPath = journal }
        );
        run.Happened += news =>
            Console.Write(
                news is RowConfirmed { Row: var result }
                    ? $"row {result.Row} {result.Device} {result.Action}{Environment.NewLine}"
                    : ""
            );
        run.Execute(CancellationToken.None);
        File.WriteAllText(
            Path.ChangeExtension(journal, "html"),
            RunReport.Render(journal, null, line => Console.WriteLine($"skipped {line}"), CancellationToken.None)
        );
        devices.ForEach(device => device.Dispose());
    }

    private static FluidDevice Connect(RigDevice entry)
    {
        Simulators.Provide(entry.Options, simulate: true, virtualTime: true);
        var device = FluidDevice.Connect(entry.Options);
        device.Labels = entry.Labels;
        return device;
    }
}
