using System.Collections;
using Fluidics.Hamilton;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "MvpChemicalCompatibility")]
[OutputType(typeof(MvpChemicalCompatibility))]
public sealed class GetMvpChemicalCompatibilityCommand : FluidCmdlet
{
    private readonly HashSet<MvpChemicalCompatibility> _written = [];

    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ValidateNotNull]
    [ArgumentCompleter(typeof(SolventCompleter))]
    public string[] Solvent { get; set; } = ["*"];

    private protected override void Process()
    {
        foreach (var solvent in Solvent)
        {
            Try(() => WriteObject(Find(solvent.Trim()).Where(_written.Add), enumerateCollection: true));
        }
    }

    private static MvpChemicalCompatibility[] Find(string solvent)
    {
        // Brackets are left to the names of chemicals.
        var pattern = new WildcardPattern(
            WildcardPattern.Escape(solvent.Replace("`", "")).Replace("`*", "*").Replace("`?", "?"),
            WildcardOptions.IgnoreCase | WildcardOptions.CultureInvariant
        );
        var rows = ChemicalTable.Rows.Where(row => row.Names.Any(pattern.IsMatch)).ToArray();
        return rows.Length > 0 || solvent.IndexOfAny(['*', '?']) >= 0
            ? rows
            : throw Require.Invalid(
                $"The manual does not list {Require.Quote(solvent)}, which does not make it safe. "
                    + "Try a wildcard, such as *acid*, or ask Hamilton."
            );
    }
}

internal sealed class SolventCompleter : Completer
{
    protected override IEnumerable<(string Value, string Hint)> Candidates(string commandName, IDictionary bound) =>
        ChemicalTable.Rows.SelectMany(row => row.Names.Select(name => (name, row.Solvent)));
}
