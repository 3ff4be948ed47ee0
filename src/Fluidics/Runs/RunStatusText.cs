using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>The words of a run's progress bar.</summary>
internal static class RunStatusText
{
    /// <summary>Null before the first row.</summary>
    /// <returns>Where the run stands and how long it has left, and the part of it that is done.</returns>
    public static (string Status, double? Done)? Of(ProtocolRun run, RunProgress progress)
    {
        if (run.State == FluidRunState.Stopping)
        {
            return ("Bringing the devices to their safe states", null);
        }

        if (progress.Row is not var (step, pass, number, due, end))
        {
            return null;
        }

        var (now, passes, hold) = (run.Clock.Now, run.Options.Repeat, progress.Hold);
        var place = passes > 1 ? $"Pass {pass} of {passes}, row" : "Row";
        var section = step.Section.Name.Length > 0 ? $"{step.Section.Name}. " : "";
        var wait =
            run.State == FluidRunState.Suspended ? ", suspended"
            : due > now ? $" in {Elapsed.Brief(due - now)}"
            : hold?.Until > now ? $", {Elapsed.Brief(hold.Until.Value - now)} to go"
            : "";

        // While the run waits for something outside, its end moves on with the clock.
        var left = hold is { Until: null } ? end - due : Durations.Max(end - now, TimeSpan.Zero);
        var rest = run.IsRehearsal ? "" : $", {Elapsed.Rough(left)} left";
        var row = step.Row.ToString().Replace('\n', ' ');
        return (
            $"{section}{place} {step.Row.Row}: {row}{wait}. Step {number} of {run.Schedule.StepCount}{rest}",
            now.TotalSeconds / (now + left).TotalSeconds
        );
    }
}
