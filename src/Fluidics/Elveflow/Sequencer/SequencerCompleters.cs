using System.Collections;
using Fluidics.Elveflow;

namespace Fluidics.Commands;

internal sealed class ChannelCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        SequencerLimits.AllChannels.Select(channel => (Numbers.Format(channel), $"Sequencer channel {channel}"));
}

/// <summary>The commands that a step can send.</summary>
internal sealed class StepCommandCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        ModuleChecks.Commands.Select(command => (command.Key, $"For a {string.Join(" or ", command.Value)}"));
}

/// <summary>For the cmdlets that take steps, and not devices, from the pipeline.</summary>
internal sealed class ControlCenterCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        DeviceRegistry
            .Visible.OfType<ControlCenter>()
            .Select(center => (center.Name, $"{center.Type} on {center.Port}"));
}
