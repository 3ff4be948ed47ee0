using System.Collections;
using Fluidics.Runs;

namespace Fluidics.Commands;

/// <summary>Finds runs by what users give for them: objects from Get-FluidRun, ids and wildcards.</summary>
internal static class RunLookup
{
    /// <param name="refuse">
    /// Takes the error for each item that names no run. A wildcard that fits none is no error.
    /// </param>
    public static List<FluidRun> Find(PSObject?[]? given, Action<FluidException> refuse)
    {
        var (listed, found) = (RunFolder.List(), new List<FluidRun>());
        foreach (var item in (given ?? [null]).SelectMany(TypedText.Items))
        {
            var id = TypedText
                .Of(
                    TypedText.Unwrap(item) is null or IConvertible
                        ? item
                        : TypedText.Cell(PSObject.AsPSObject(item), "Id")
                )
                .Trim();
            var matches = listed.FindAll(run => Fits(id, run.Id));
            found.AddRange(matches);
            if (id.Length == 0)
            {
                refuse(Require.Invalid("Run is empty or $null. Give an id, or a run from Get-FluidRun."));
            }
            else if (matches.Count == 0 && id.IndexOfAny(['*', '?']) < 0)
            {
                refuse(
                    new FluidException(
                        FluidError.RunNotFound,
                        $"No run {Require.Quote(id)} of yours is going on. "
                            + $"It may have ended, and its journal then says how. {Choices(listed)}"
                    )
                );
            }
        }

        return [.. found.Distinct()];
    }

    /// <summary>The one run, for a -Run that was left out.</summary>
    public static FluidRun Only() =>
        RunFolder.List() switch
        {
            [var only] => only,
            var listed => throw new FluidException(
                FluidError.RunNotFound,
                $"{Choices(listed)}{(listed.Count > 0 ? " Name one." : "")}"
            ),
        };

    private static bool Fits(string pattern, string id) =>
        pattern.Contains('[') ? pattern == id : new WildcardPattern(pattern).IsMatch(id);

    private static string Choices(List<FluidRun> listed) =>
        listed.Count == 0 ? "You have no run on this machine." : $"You have {string.Join(" and ", listed)}.";
}

internal sealed class RunCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        RunFolder.List().Select(run => (run.Id, run.ToString()));
}
