using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Export, "SequencerProgram", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Path))]
public sealed class ExportSequencerProgramCommand : StepListCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path))]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath")]
    public string? LiteralPath { get; set; }

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    private protected override void Use(SequencerProgram program)
    {
        var file = ResolveFile(Path, LiteralPath);
        if (program.Steps.Count == 0)
        {
            throw Require.Invalid(
                $"There are no steps, so {file} was not written. Pipe in steps from New-SequencerStep."
            );
        }

        if (NoClobber && File.Exists(file))
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{file} exists already. Give another path, or leave out -NoClobber to replace it."
            );
        }

        if (Approve(file, $"Write {program.Steps.Count} sequencer {(program.Steps.Count == 1 ? "step" : "steps")}"))
        {
            SequencerFile.Write(file, program.Steps);
        }
    }
}
