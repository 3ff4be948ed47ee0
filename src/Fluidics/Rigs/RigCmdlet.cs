using System.Collections.Concurrent;
using Fluidics.Rigs;
using Fluidics.Simulation;

namespace Fluidics.Commands;

/// <summary>
/// A cmdlet that works through the devices of rig files. Ports are read at once, and come out in the file's order.
/// </summary>
public abstract class RigCmdlet : FluidCmdlet
{
    private protected RigCmdlet() { }

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string[]? LiteralPath { get; set; }

    [Parameter]
    public SwitchParameter Simulate { get; set; }

    /// <summary>Nobody watches a simulator that ends with the cmdlet, so it need not take its time.</summary>
    private protected virtual Rehearsal Rehearsal => new(Simulate, VirtualTime: Simulate);

    private protected virtual IEnumerable<FluidDevice> Connected => DeviceRegistry.Visible;

    /// <summary>
    /// Reads one device on another thread, and returns what is then done with it on the cmdlet's own.
    /// </summary>
    private protected abstract Action Visit(RigSession session, RigDevice entry, CancellationToken cancel);

    private protected sealed override void Process()
    {
        var files = new List<string>();
        foreach (var path in ParameterSetName == nameof(Path) ? Path! : LiteralPath!)
        {
            Try(() =>
                files.AddRange(ParameterSetName == nameof(Path) ? ResolveFiles(path) : [ResolveFile(null, path)])
            );
        }

        foreach (var file in files)
        {
            Try(() => Process(RigFile.Load(file)));
        }
    }

    /// <summary>Says so when a rehearsal's devices answer for a rig that was not asked to be simulated.</summary>
    private protected virtual void NoteStandIns(IReadOnlyList<RigDevice> entries) =>
        WriteWarning(
            "Simulators are connected in the place of "
                + $"{string.Join(", ", entries.Select(entry => entry.Name))}, so the real devices are not reached. "
                + "Disconnect them first, or add -Simulate."
        );

    private void Process(RigFile rig)
    {
        var (rehearsal, owner, simulators) = (Rehearsal, DeviceRegistry.Owner, new ConcurrentBag<FluidSimulator?>());
        var session = new RigSession(rig, Connected, rehearsal.Simulate, (entry, options) =>
        {
            var simulate = rehearsal.Simulate || RigMatches.IsSimulated(options.Via?.Port);
            var simulator = Simulators.Provide(options, simulate, rehearsal.Speed, rehearsal.VirtualTime, owner);
            simulators.Add(simulator);
            if (
                entry is { Via: null, Wanted: { } wanted }
                && simulator is { Origin: not SimulatorOrigin.Started, Devices: [IRigStandIn unit] }
            )
            {
                unit.FitOut(wanted);
            }
        });
        if (!Simulate && rig.Devices.Where(session.IsStandIn).ToList() is [_, ..] standIns)
        {
            NoteStandIns(standIns);
        }

        using var end = CancellationTokenSource.CreateLinkedTokenSource(Cancel);
        var (scheduler, cancel) = (new PerPortScheduler(), end.Token);
        var visits = rig
            .Devices.Select(entry =>
                scheduler.Start(rig.PortOf(entry).ToUpperInvariant(), () => Visit(session, entry, cancel))
            )
            .ToList();
        try
        {
            for (var i = 0; i < visits.Count; i++)
            {
                Try(() => Await(visits[i], rig.Devices[i], (double)i / visits.Count)());
            }
        }
        finally
        {
            end.Cancel();
            visits.ForEach(visit => Task.WaitAny(visit));
            session.Dispose();
            Array.ForEach(simulators.ToArray(), Simulators.Release);
        }
    }

    private Action Await(Task<Action> visit, RigDevice entry, double done)
    {
        while (Task.WaitAny([visit], 500, Cancel) < 0)
        {
            ShowProgress(MyInvocation.MyCommand.Name, $"Reading {entry.Name}", done);
        }

        CompleteProgress();
        return visit.GetAwaiter().GetResult();
    }
}
