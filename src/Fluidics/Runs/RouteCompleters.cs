using System.Collections;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>The routes of the connected rigs.</summary>
internal class RouteCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        RouteLookup
            .Connected.Rigs.SelectMany(rig => rig.Routes)
            .Select(route => (route.Name, string.Join(", ", route.Steps.Select(step => step.Text))));
}

/// <summary>All that the Device of a step may name.</summary>
internal sealed class RowDeviceCompleter : RouteCompleter
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        [
            .. base.Candidates(commandName, bound),
            .. RouteLookup.Connected.Devices.Select(device => (device.Name, device.Family.Title)),
            .. RouteLookup.Connected.Rigs.SelectMany(rig => rig.Signals).Select(signal => (signal.Name, signal.Path)),
        ];
}

/// <summary>The actions of the Device that the command line names so far, or else all that there are.</summary>
internal sealed class ActionCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound)
    {
        var name = TypedText.Of(bound["Device"]);
        var actions = RouteLookup.Connected.Named(name).SelectMany(named => Workbench.ActionsOf(named.Item)).ToList();
        var all = RowWords.All.Concat(DeviceFamily.All.SelectMany(family => family.Actions).Select(kind => kind.Name));
        return (actions.Count > 0 ? actions : all).Select(action => (action, $"{name} {action}".Trim()));
    }
}
