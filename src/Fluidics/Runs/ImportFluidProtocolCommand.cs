using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Import, "FluidProtocol", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(ProtocolRow))]
public sealed class ImportFluidProtocolCommand : FluidCmdlet
{
    private readonly List<string> _files = [];

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string? LiteralPath { get; set; }

    private protected override void Process() => _files.AddRange(ResolveFiles(Path, LiteralPath));

    // All or nothing: the next command may run what it is given, and must not get a method with a part missing.
    private protected override void End()
    {
        var rows = new List<ProtocolRow>();
        var bad = _files.Count(file =>
            !Try(() =>
            {
                var sheet = ProtocolSheet.Load(file, Cancel);
                ProtocolProblem.ThrowErrors(sheet.Problems, file);
                foreach (var warning in sheet.Problems)
                {
                    WriteWarning($"{file}: {warning}");
                }

                rows.AddRange(sheet.Rows);
            })
        );
        if (bad == 0)
        {
            WriteObject(rows, enumerateCollection: true);
        }
    }
}
