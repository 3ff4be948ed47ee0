using Fluidics.Elveflow;

namespace Fluidics.Simulation.Elveflow;

public sealed partial class SimulatedControlCenter : IRigStandIn
{
    void IRigStandIn.FitOut(WantedState wanted) =>
        Touch(() =>
        {
            var uses = ((WantedPrograms)wanted)
                .Programs.SelectMany(program => program.Steps ?? [])
                .SelectMany(step =>
                    new (string? Serial, string? Command)[]
                    {
                        (step.SerialNumber, step.Command),
                        (step.If, "SENCA"),
                        (step.Other, "SENCA"),
                    }
                );
            foreach (
                var module in uses.Where(use => use.Serial is not null && use.Serial != SerialNumber)
                    .GroupBy(use => use.Serial!)
                    .Where(module => Find(module.Key) is null)
            )
            {
                // A Valve Hub is always given a connector, so one holds the place for a module of another type.
                var types = module
                    .Select(use => ModuleChecks.Commands[use.Command!].AsEnumerable())
                    .Aggregate(Enumerable.Intersect);
                ProvideModule(DeviceType.ValveHub, module.Key);
                var parent = Find(module.Key)!.Parent;
                RemoveModule(module.Key);
                AddModule(
                    types
                        .Where(type => type != ModuleType.ControlCenter)
                        .DefaultIfEmpty(ModuleType.PressureController)
                        .First(),
                    module.Key,
                    parent == SerialNumber ? null : parent
                );
            }
        });
}
