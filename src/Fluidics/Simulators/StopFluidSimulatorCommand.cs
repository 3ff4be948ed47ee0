using Fluidics.Simulation;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "FluidSimulator", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
public sealed class StopFluidSimulatorCommand : FluidCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(SimulatorCompleter))]
    public PSObject[]? Simulator { get; set; }

    private protected override void Process()
    {
        foreach (var simulator in SimulatorLookup.Find(Simulator, IsBound(nameof(Simulator))).Where(MayStop))
        {
            simulator.Dispose();
        }
    }

    // A script starts simulators under -WhatIf too, and must then be able to free their ports.
    private bool MayStop(FluidSimulator simulator) =>
        (simulator.IsWhatIf && IsWhatIf) || ShouldProcess(simulator.Name, "Stop the simulator");
}
