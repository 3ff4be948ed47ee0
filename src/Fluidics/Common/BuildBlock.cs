namespace Fluidics.Commands;

/// <summary>
/// Runs the script block of a -Build parameter. In a pipeline, a command that fails leaves a gap that the next command
/// cannot see. Here the list is whole, or there is none.
/// </summary>
internal static class BuildBlock
{
    // The preference ends the block at its first error, the redirection catches one that the block lets pass, and the
    // loop catches a stray break. The script names no variable of its own, so it hides none from the block.
    private const string Runner = """
        $ErrorActionPreference = 'Stop'
        try { do { & $args[0] 2>&1; $args[1] } while ($false) } catch { $_ }
        """;

    /// <summary>The words for the block of a step.</summary>
    public static (string Name, string Outcome) Step { get; } = ("The script block", "");

    /// <summary>Runs the block to its end, on the cmdlet's own thread, and returns all that it wrote.</summary>
    /// <exception cref="FluidException">The block had an error of any kind, or did not reach its end.</exception>
    /// <param name="words">What an error calls the block and says follows from it, unless it is a -Build block.</param>
    public static IReadOnlyList<PSObject?> Run(ScriptBlock block, (string Name, string Outcome)? words = null)
    {
        var (name, outcome) = words ?? ("The -Build block", ", so nothing of it is used");

        // A closure, or a block from a module, sees only the variables of its own module.
        var runner = ScriptBlock.Create(Runner);
        runner = block.Module?.NewBoundScriptBlock(runner) ?? runner;

        var endMark = new object();
        List<PSObject?> output = [.. runner.Invoke(block, endMark)];
        if (output.Select(item => item?.BaseObject).OfType<ErrorRecord>().FirstOrDefault() is { } error)
        {
            throw Failed(error, name, outcome);
        }

        if (output.LastOrDefault()?.BaseObject != endMark)
        {
            throw Require.Invalid(
                $"{name} was left by a break or a continue outside any loop{outcome}. "
                    + "To end the block early, use return."
            );
        }

        output.RemoveAt(output.Count - 1);
        return output;
    }

    private static FluidException Failed(ErrorRecord error, string name, string outcome)
    {
        var place = error.InvocationInfo is { ScriptLineNumber: > 0 and var line } ? $" at line {line}" : "";
        return new FluidException(
            FluidError.InvalidArgument,
            $"{name} failed{place}{outcome}. {error}",
            error.Exception
        );
    }
}
