using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Import, "FluidTrace", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(TraceEntry))]
public sealed class ImportFluidTraceCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string? LiteralPath { get; set; }

    private protected override void Process()
    {
        foreach (var file in ResolveFiles(Path, LiteralPath))
        {
            Try(() =>
                WriteObject(
                    TraceFile.Read(file, line =>
                        WriteWarning($"{file}, line {line}: not a whole entry, so it is left out.")
                    ),
                    enumerateCollection: true
                )
            );
        }
    }
}
