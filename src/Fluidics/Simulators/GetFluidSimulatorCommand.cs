using Fluidics.Simulation;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "FluidSimulator")]
[OutputType(typeof(FluidSimulator))]
public sealed class GetFluidSimulatorCommand : FluidCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(SimulatorCompleter))]
    public PSObject[]? Simulator { get; set; }

    private protected override void Process() =>
        WriteObject(
            IsBound(nameof(Simulator)) ? SimulatorLookup.Find(Simulator, isBound: true) : Simulators.All,
            enumerateCollection: true
        );
}
