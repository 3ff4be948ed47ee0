using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>Plans one row on the connected bench, for a cmdlet that names a route.</summary>
internal static class RouteLookup
{
    /// <summary>What this runspace can name. A name that several other runspaces use is left out.</summary>
    public static Workbench Connected =>
        Workbench.Of(DeviceRegistry.Visible.Where(device => DeviceRegistry.Named(device.Name).Length == 1));

    /// <summary>Throws the row's first error as the cmdlet's own. Only queries are sent.</summary>
    public static RunPlan Plan(string name, string action, string value, CancellationToken cancel)
    {
        var sheet = ProtocolSheet.FromRows([new ProtocolRow(1, "", name, action, value)], cancel: cancel);
        var plan = RunPlan.For(sheet, Connected, null, cancel);
        return plan.Problems.FirstOrDefault(problem => problem.Severity == ProtocolSeverity.Error) is { } problem
            ? throw new FluidException(problem.Error, $"{sheet.Rows[0]}: nothing was moved. {problem.Message}")
            : plan;
    }
}
