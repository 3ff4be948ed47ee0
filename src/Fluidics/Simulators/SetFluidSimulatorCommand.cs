using Fluidics.Simulation;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "FluidSimulator", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.Low)]
[OutputType(typeof(FluidSimulator))]
public sealed class SetFluidSimulatorCommand : SimulatorSetupCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(SimulatorCompleter))]
    public PSObject[]? Simulator { get; set; }

    [Parameter]
    public SwitchParameter ClearFault { get; set; }

    [Parameter]
    public SwitchParameter Unplug { get; set; }

    [Parameter]
    public SwitchParameter PlugIn { get; set; }

    [Parameter]
    public SwitchParameter PowerCycle { get; set; }

    [Parameter]
    [Duration]
    public Duration? Advance { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Process()
    {
        var (rule, advance) = (ReadFaultRule(), Advance?.ToTimeSpan(nameof(Advance)));
        (bool IsAsked, string What, Action<FluidSimulator> Run)[] steps =
        [
            (Option is not null, "set options", ApplyOptions),
            (ClearFault, "clear faults", simulator => simulator.ClearFaults()),
            (rule is not null, $"inject {string.Join(", ", Fault ?? [])}", simulator => simulator.Inject(rule!)),
            (Unplug, "unplug", simulator => simulator.Unplug()),
            (PowerCycle, "cut the power", simulator => simulator.PowerCycle()),
            (advance is not null, $"advance {Advance}", simulator => simulator.Advance(advance!.Value)),
            (PlugIn, "plug in", simulator => simulator.PlugIn()),
        ];
        var asked = Array.FindAll(steps, step => step.IsAsked);
        foreach (
            var simulator in SimulatorLookup
                .Find(Simulator, IsBound(nameof(Simulator)))
                .Where(simulator => ShouldProcess(simulator.Name, string.Join(", ", asked.Select(step => step.What))))
        )
        {
            if (Try(() => Array.ForEach(asked, step => step.Run(simulator))) && PassThru)
            {
                WriteObject(simulator);
            }
        }
    }
}
