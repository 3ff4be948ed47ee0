using Fluidics.Lines;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>The runs of this user in other processes, whose devices this shell can neither connect nor stop.</summary>
internal static class OtherRuns
{
    public static List<FluidRun> All => RunFolder.List().FindAll(run => run.ProcessId != RunIds.ProcessId);

    /// <summary>
    /// Adds to a busy port's error which run holds the port, if one does. Other errors stay as they are.
    /// </summary>
    public static FluidException NameHolder(FluidException error)
    {
        if (error is not { Error: FluidError.PortBusy, Port: { } port })
        {
            return error;
        }

        var key = Endpoint.Parse(port).Key;
        return All.Find(run => run.Ports.Contains(key)) is { } holder
            ? error.Restate(
                $"{error.Reason} The port is in use by {holder}, which Stop-FluidRun {holder.Id} ends safe."
            )
            : error;
    }
}
