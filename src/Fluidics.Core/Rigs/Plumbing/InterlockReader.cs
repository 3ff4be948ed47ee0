using Fluidics.Files;

namespace Fluidics.Rigs;

/// <summary>Reads the Interlocks of a rig file.</summary>
internal static class InterlockReader
{
    public static Interlock? Read(
        DataValue value,
        StepReader steps,
        IReadOnlyList<RigDevice> devices,
        DataProblems problems
    )
    {
        var before = problems.Count;
        if (problems.Table(value, "While", "Require", "Never", "Note") is not { } table)
        {
            return null;
        }

        problems.Text(table["Note"]);
        var hasKnownKeys = problems.Count == before;
        var (never, during, required) = (table["Never"], table["While"], table["Require"]);
        var interlock = new Interlock(
            [.. steps.Conditions(never), .. steps.Conditions(during)],
            steps.Conditions(required)
        );
        var isWhole = never is null
            ? StepReader.IsFilled(during) && StepReader.IsFilled(required)
            : StepReader.IsFilled(never) && during is null && required is null;
        var problem =
            !isWhole && hasKnownKeys
                ? "An interlock has either While and Require, or Never, each with at least one step."
            : problems.Count > before ? null
            : Contradiction(interlock) ?? BrokenBySafeStates(interlock, devices);
        if (problem is not null)
        {
            problems.Add(table, problem);
        }

        return interlock;
    }

    /// <summary>A list means all of its states at once, which two positions of one valve never are.</summary>
    private static string? Contradiction(Interlock interlock) =>
        interlock
            .Conditions.SelectMany(one =>
                interlock
                    .Conditions.Where(other => other.IsMoved(one.Device, [one.State], out var holds) && holds == false)
                    .Select(other =>
                        $"{Require.Quote(one.Text)} and {Require.Quote(other.Text)} can never hold together, "
                        + "and a list means all of its steps at once. Write one interlock for each."
                    )
            )
            .FirstOrDefault();

    private static string? BrokenBySafeStates(Interlock interlock, IReadOnlyList<RigDevice> devices)
    {
        bool? HoldsAfterStop(Condition condition)
        {
            var safe = devices.First(device => condition.IsOn(device.Name)).SafeState.SelectMany(step => step.Result);
            return condition.HoldsFor(condition.Parts.Find(condition.Parts.Halted.Concat(safe), condition.State.Part));
        }

        var isBroken = devices.Any(device =>
            device.SafeState.Any(step =>
                interlock.Judge(device.Name, step.Visits, HoldsAfterStop) is { Unknown: null }
                && interlock.While.All(condition => HoldsAfterStop(condition) == true)
            )
        );
        return isBroken
            ? "The SafeState of its devices breaks this interlock, and a stop is never refused. Change one of them."
            : null;
    }
}
