namespace Fluidics.Elveflow;

/// <summary>Finds what is wrong with the jumps and the flow of a program.</summary>
internal static class ProgramChecks
{
    public const string NestedGoto = nameof(NestedGoto);

    public static IEnumerable<SequencerProblem> Jumps(SequencerProgram program)
    {
        var count = program.Steps.Count;
        if (count == 0)
        {
            yield return Error(
                null,
                "NoSteps",
                "The program has no steps. Add some with New-SequencerStep; Clear-SequencerProgram empties a channel."
            );
        }

        var labels = program.LabelNames.Take(11).ToArray();
        var known =
            labels.Length == 0
                ? "No step has a label."
                : $"The labels are {string.Join(", ", labels.Take(10))}{(labels.Length > 10 ? " and more" : "")}.";
        for (var i = 0; i < count; i++)
        {
            var step = program.Steps[i];
            if (step.Label is { } label && program.Find(label) is { } first && first != i)
            {
                yield return Error(
                    i,
                    "DuplicateLabel",
                    $"Step {first} has the label '{label}' already. Rename one of them."
                );
            }

            foreach (var target in new[] { step.Goto, step.Then, step.Else }.OfType<string>().Distinct())
            {
                if (program.Find(target) is not { } index)
                {
                    yield return Error(i, "UnknownLabel", $"It jumps to '{target}', which is not a label. {known}");
                }
                else if (index >= count)
                {
                    yield return Error(
                        i,
                        "JumpOutOfRange",
                        $"It jumps to step {index}, but the steps are 0 to {count - 1}. "
                            + "To end there, add a last step such as a wait of 0s."
                    );
                }
            }

            if (step is { Kind: SequencerStepKind.If, Else: null } && i == count - 1)
            {
                yield return Error(
                    i,
                    "JumpOutOfRange",
                    "An If without Else goes on to the next step, and there is none. "
                        + "Add a last step such as a wait of 0s."
                );
            }
        }
    }

    public static IEnumerable<SequencerProblem> Flow(StepGraph graph, bool allowsNestedLoops)
    {
        var steps = graph.Program.Steps;
        var rounds = Enumerable
            .Range(0, steps.Count)
            .Where(i => steps[i].Goto is not null && graph.Target(i) <= i)
            .GroupBy(graph.Loop)
            .ToDictionary(loop => loop.Key, loop => loop.Sum(i => (long)steps[i].Count!.Value));
        for (var i = 0; i < steps.Count; i++)
        {
            if (!graph.IsReachable(i))
            {
                var first = i;
                while (i + 1 < steps.Count && !graph.IsReachable(i + 1))
                {
                    i++;
                }

                yield return Warning(
                    first,
                    "Unreachable",
                    first == i
                        ? "No step leads here, so it never runs."
                        : $"No step leads to steps {first} to {i}, so they never run."
                );
            }
            else if (
                steps[i].Count is { } count
                && graph.Loop(i + 1) == graph.Loop(i)
                && (graph.Target(i) <= i || (rounds.TryGetValue(graph.Loop(i), out var outer) && count <= outer))
            )
            {
                var doubt =
                    "This Goto lies inside another loop. By the manual it is skipped "
                    + $"once it has jumped {count} {(count == 1 ? "time" : "times")} in all, "
                    + "and it may not count afresh in each round. Write the inner steps out, or check it on the device";
                yield return graph.Target(i) <= i && !allowsNestedLoops
                    ? Error(i, NestedGoto, $"{doubt} and give -AllowNestedLoops (in a rig, AllowNestedLoops = $true).")
                    : Warning(i, NestedGoto, $"{doubt}.");
            }
        }

        if (!graph.IsReachable(graph.End))
        {
            yield return Warning(
                null,
                "NeverEnds",
                "No way through the program reaches its end, so it runs until it is stopped."
            );
        }
    }

    public static SequencerProblem Error(int? step, string code, string message) =>
        new(SequencerSeverity.Error, step, code, message);

    public static SequencerProblem Warning(int? step, string code, string message) =>
        new(SequencerSeverity.Warning, step, code, message);
}
