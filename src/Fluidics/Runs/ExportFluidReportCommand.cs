using Fluidics.Files;
using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsData.Export, "FluidReport", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportFluidReportCommand : FluidCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public string? JournalPath { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Path))]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    public string? LiteralPath { get; set; }

    [Parameter]
    public string? Title { get; set; }

    [Parameter]
    public SwitchParameter Force { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void End()
    {
        var (journal, file) = (ResolveFile(JournalPath), ResolveFile(null, LiteralPath ?? Path));
        if (FilePaths.AreSame(file, journal))
        {
            throw Require.Invalid(
                $"{file} is the journal itself. Give the report a path of its own, such as report.html."
            );
        }

        if (!Force && new FileInfo(file) is { Exists: true, Length: > 0 } && !RunReport.IsReport(file))
        {
            throw new FluidException(
                FluidError.InvalidFile,
                $"{file} exists and is not a Fluidics report, so it is left as it is. Give another path, or add -Force."
            );
        }

        var page = RunReport.Render(
            journal,
            string.IsNullOrWhiteSpace(Title) ? null : Title,
            line => WriteWarning($"{journal}, line {line}: cut or damaged, so it is left out."),
            Cancel
        );
        if (Approve(file, "Write the report"))
        {
            TextFile.Write(file, page);
            if (PassThru)
            {
                WriteObject(InvokeProvider.Item.Get([file], force: true, literalPath: true), enumerateCollection: true);
            }
        }
    }
}
