using Fluidics.Rigs;

namespace Fluidics.Runs;

/// <summary>
/// The beginning of a resumed run: it stops what may still flow, puts the parts back, and takes up the times.
/// </summary>
internal sealed class Resumption(ProtocolRun run, RowRunner rows, ResumePoint point)
{
    private RunSchedule Schedule => run.Schedule;

    /// <summary>Null unless the step at which the earlier run ended is in doubt.</summary>
    private InDoubtChoice? Choice => point.IsInDoubt(Schedule.Step.Action) ? point.Choice : null;

    /// <summary>Whether nothing is left to do of that step.</summary>
    private bool IsStepDone =>
        Choice == InDoubtChoice.Skip
        || (Choice != InDoubtChoice.Repeat && point.Given >= (Schedule.Step.Action as DoseAction)?.Dose.Time);

    /// <param name="start">The date and time at which this run began.</param>
    public void Prepare(DateTimeOffset start)
    {
        var actions = run.Plan.Steps.Select(step => step.Action).Distinct().ToList();
        var driven = actions.SelectMany(action => action.Results).Distinct().ToList();
        var dosing = actions.OfType<DoseAction>().Select(action => action.Dose.Route?.Feed).OfType<Feed>();
        var started = run
            .Plan.Bench.Rigs.SelectMany(rig => rig.Feeds)
            .Where(feed =>
                feed.Usual.Signs.Count > 0
                && feed.Usual.Signs.All(sign => driven.Contains((run.Plan.Bench.Device(sign.Device)!, sign.State)))
            );
        Standstill.Stop(rows.Moves, [.. dosing.Union(started)], driven);
        rows.Moves.Make(point.LoansOn(run.Plan.Bench));

        var left = new PartModel();
        var above = (Schedule.Pass > 1 ? run.Plan.Steps : []).Concat(Schedule.SkippedSteps).ToList();
        if (IsStepDone)
        {
            // The rows below count on what it sets.
            above.Add(Schedule.Step);
        }

        above.ForEach(step => left.Take(step.Action));
        Standstill.PutBack(rows.Moves, left.All);
        WarnOfWhatIsNotKnown(above, left);

        // For a flow that a suspension has stopped, no time has passed since.
        TakeUp(point.PausedAt - run.Clock.Now ?? (start > point.LastSeen ? start : point.LastSeen));
    }

    private void WarnOfWhatIsNotKnown(List<RunStep> above, PartModel left)
    {
        var pumps = left
            .All.Where(part => part.Target.Family.Parts.Paused(part.State) is not null)
            .Select(part => part.Target.Name)
            .ToList();
        var otherFeeds = rows
            .Moves.Flows.Running.Where(feed =>
                !feed.Usual.Start.Any(step => pumps.Contains(step.Device, StringComparer.OrdinalIgnoreCase))
            )
            .Select(feed => $"the feed {feed.Name}");
        foreach (var name in pumps.Concat(otherFeeds))
        {
            Warn(
                $"The rows above left {name} moving liquid, so it is started again."
                    + (point.PausedAt is null ? " What flowed meanwhile is not known." : "")
            );
        }

        if (above.FindLast(step => step.Action.Moves.Any(move => move.Change.StartsProgram)) is { } program)
        {
            Warn($"Row {program.Row.Row} ({program.Row}) started a program, which is not started again.");
        }
    }

    /// <param name="zero">The date and time that this run's clock counts from.</param>
    private void TakeUp(DateTimeOffset zero)
    {
        var (step, now, choice) = (Schedule.Step, run.Clock.Now, Choice);
        var end = step.Action is WaitAction ? point.Until - zero : null;

        // Time that has passed counts as waited. Beyond that, the rows below keep their distances.
        var anchor = end ?? point.Due - zero + (choice is null or InDoubtChoice.Finish ? point.Given : TimeSpan.Zero);
        var shift = Durations.Max(now - anchor, TimeSpan.Zero);
        var due = point.Status is null ? anchor + shift : now;
        Schedule.TakeUp(due, point.Origins.Section - zero + shift, point.Origins.Pass - zero + shift);
        rows.Carried = new RowRest(end, choice == InDoubtChoice.Repeat ? TimeSpan.Zero : point.Given);
        if (choice is not null || point.Given > TimeSpan.Zero)
        {
            var fate = choice switch
            {
                InDoubtChoice.Repeat => "was in doubt, and is run again",
                InDoubtChoice.Skip => "was in doubt, and is skipped",
                _ => $"goes on after the {Elapsed.Brief(point.Given)} that it had run",
            };
            Warn($"Step {point.Step} (row {step.Row.Row}, {step.Row}) {fate}.");
        }

        if (choice == InDoubtChoice.Skip)
        {
            Schedule.Advance(now, now, now);
            rows.Carried = null;
        }

        run.Tell(new Rescheduled(Schedule.Place));
    }

    private void Warn(string message) => run.Tell(new RunWarned(message));
}
