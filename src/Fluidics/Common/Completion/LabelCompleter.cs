using System.Collections;

namespace Fluidics.Commands;

/// <summary>The names that a rig file gave to valves or positions.</summary>
internal sealed class LabelCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        NamedDevices(commandName, bound)
            .SelectMany(device => device.Labels.Names.Select(label => (label.Key, $"{label.Value} on {device.Name}")));
}
