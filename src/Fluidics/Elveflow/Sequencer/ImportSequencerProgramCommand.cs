using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Import, "SequencerProgram", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SequencerStep))]
public sealed class ImportSequencerProgramCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string? LiteralPath { get; set; }

    private protected override void Process()
    {
        // A bad file leaves $null in its place, so that a program made of several is not uploaded with a part missing.
        IReadOnlyList<SequencerStep>? steps = null;
        Try(() => steps = SequencerFile.Read(ResolveFile(Path, LiteralPath)));
        WriteObject(steps, enumerateCollection: true);
    }
}
