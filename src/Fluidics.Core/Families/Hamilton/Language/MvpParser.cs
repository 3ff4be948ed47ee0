namespace Fluidics.Hamilton;

/// <summary>
/// Reads the command language (manual chapters 5 and 6). It takes any text, and reports every problem rather than
/// throwing.
/// </summary>
internal static class MvpParser
{
    /// <summary>The manual gives no limit. This is four times the longest program that a slot holds.</summary>
    public const int MaxLength = 1024;
    public const int MaxDepth = 10;
    public const int MaxStored = 42;

    /// <summary>Stands for any number too large to be an operand.</summary>
    public const int Overflow = 100_000_000;

    /// <summary>Whether a character could end a frame or start another.</summary>
    public static bool BreaksFrame(char value) => value is < ' ' or > '~' or '/' or ':';

    public static MvpCommandString Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            var problem = MvpCommandProblem.Error(
                MaxLength + 1,
                MvpError.Busy,
                $"A command string has at most {MaxLength} characters, and this has {text.Length}. "
                    + "Use loops, or send it in parts."
            );
            return new MvpCommandString(text, MvpStringKind.Actions, [], [problem]);
        }

        var steps = Split(text);
        var problems = steps.Select(MvpCommandSet.Check).OfType<MvpCommandProblem>().ToList();

        // A query or T needs no R, but takes one (manual 5.1).
        var kind = steps switch
        {
            [{ IsQuery: true }] or [{ IsQuery: true }, { Letter: 'R' }] => MvpStringKind.Query,
            [{ Letter: 'T' }] or [{ Letter: 'T' }, { Letter: 'R' }] => MvpStringKind.Terminate,
            [{ IsControl: true }] => MvpStringKind.Control,
            _ => MvpStringKind.Actions,
        };
        if (kind == MvpStringKind.Actions)
        {
            problems.AddRange(CheckOrder(steps, text.Length));
            var store = Array.FindIndex(steps, step => step.Letter == 's');
            problems.AddRange(CheckFlow(store < 0 ? steps : steps.Take(store + 1)));
            if (store >= 0)
            {
                var stored = steps.Skip(store + 1).Where(step => !step.IsControl).ToArray();
                problems.AddRange(CheckStored(stored).Concat(CheckFlow(stored)));
            }
        }

        return new MvpCommandString(text, kind, steps, [.. problems.OrderBy(problem => problem.Column)]);
    }

    private static MvpInstruction[] Split(string text)
    {
        var steps = new List<MvpInstruction>();
        for (var at = 0; at < text.Length;)
        {
            var (start, operand) = (at, (int?)null);
            for (at++; at < text.Length && text[at] is >= '0' and <= '9'; at++)
            {
                operand = Math.Min(((operand ?? 0) * 10) + (text[at] - '0'), Overflow);
            }

            steps.Add(new MvpInstruction(text[start], operand, start + 1));
        }

        return [.. steps];
    }

    private static IEnumerable<MvpCommandProblem> CheckOrder(MvpInstruction[] steps, int length)
    {
        for (var i = 0; i < steps.Length; i++)
        {
            if (steps[i].IsQuery || steps[i].Letter == 'T')
            {
                yield return MvpCommandProblem.Error(
                    steps[i].Column,
                    MvpError.InvalidSequence,
                    $"{steps[i]} cannot be joined with other commands. Send it on its own."
                );
            }
            else if (steps[i].IsControl && i < steps.Length - 1)
            {
                yield return MvpCommandProblem.Error(
                    steps[i].Column,
                    MvpError.InvalidSequence,
                    $"{steps[i].Letter} ends a command string. Move it to the end."
                );
            }
        }

        if (!steps.Any(step => step.IsControl || step.IsQuery || step.Letter == 'T'))
        {
            yield return MvpCommandProblem.Warning(
                length + 1,
                steps.Length == 0
                    ? "An empty string clears the command buffer."
                    : "With no R at the end, the commands wait in the buffer until R or X is sent."
            );
        }
    }

    private static IEnumerable<MvpCommandProblem> CheckStored(MvpInstruction[] stored)
    {
        foreach (var step in stored.Where(step => step.Letter == 's'))
        {
            yield return MvpCommandProblem.Error(
                step.Column,
                MvpError.InvalidSequence,
                "A stored program cannot store another. Take this s out."
            );
        }

        if (stored.Length > MaxStored)
        {
            yield return MvpCommandProblem.Error(
                stored[MaxStored].Column,
                MvpError.InvalidSequence,
                $"A slot holds {MaxStored} commands, and this has {stored.Length}. "
                    + "End it with e and go on in another slot."
            );
        }
    }

    /// <summary>Loops (manual 5.4), and commands that are never reached.</summary>
    private static IEnumerable<MvpCommandProblem> CheckFlow(IEnumerable<MvpInstruction> steps)
    {
        var open = new Stack<MvpInstruction>();
        var (last, hasWarned) = ((MvpInstruction?)null, false);
        foreach (var step in steps.Where(step => !step.IsControl))
        {
            if (last is { } end && !hasWarned)
            {
                hasWarned = true;
                yield return MvpCommandProblem.Warning(
                    step.Column,
                    end.Letter == 'G'
                        ? $"This is never reached: the loop that ends in column {end.Column} repeats for ever."
                        : $"This may never be reached: the manual does not say that the unit comes back from {end}."
                );
            }

            if (step.Letter == 'g')
            {
                open.Push(step);
                if (open.Count == MaxDepth + 1)
                {
                    yield return MvpCommandProblem.Error(
                        step.Column,
                        MvpError.InvalidSequence,
                        $"Loops nest at most {MaxDepth} deep. Close one with G first."
                    );
                }
            }
            else if (step.Letter == 'G' && open.Count > 0)
            {
                open.Pop();
            }

            last ??= step.Is('G', 0) || step.Letter == 'e' ? step : null;
        }

        foreach (var step in open)
        {
            yield return MvpCommandProblem.Warning(step.Column, "This g has no G, so nothing is repeated.");
        }
    }
}
