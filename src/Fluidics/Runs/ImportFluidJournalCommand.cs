using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Import, "FluidJournal", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ProtocolResult))]
public sealed class ImportFluidJournalCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [Alias("JournalPath")]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string? LiteralPath { get; set; }

    private protected override void Process()
    {
        foreach (var file in ResolveFiles(Path, LiteralPath))
        {
            var reader = new JournalReader
            {
                Row = WriteObject,
                Skipped = line => WriteWarning($"{file}, line {line}: cut or damaged, so it is left out."),
                Run = run =>
                {
                    run.Warnings.ForEach(warning => WriteWarning($"{file}, run {run.Number}: {warning}"));
                    if (run.Outcome != RunOutcome.Completed)
                    {
                        WriteWarning($"{file}, run {run.Number}: {string.Join(" ", run.Findings())}");
                    }
                },
            };
            Try(() => reader.Read(file, Cancel));
        }
    }
}
