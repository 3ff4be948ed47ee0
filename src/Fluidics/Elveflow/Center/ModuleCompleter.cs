using System.Collections;
using Fluidics.Elveflow;
using ModuleType = Fluidics.Elveflow.ModuleType;

namespace Fluidics.Commands;

/// <summary>The serial numbers of the modules that were there when the list was last read.</summary>
internal sealed class ModuleCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        NamedDevices(commandName, bound)
            .OfType<ControlCenter>()
            .SelectMany(center => center.Facts.Modules)
            .Where(module =>
                module.ModuleType == ModuleType.PressureController
                || !commandName.EndsWith("Pressure", StringComparison.OrdinalIgnoreCase)
            )
            .Select(module => (module.SerialNumber, $"{module.ModuleType} on {module.Device}"));
}
