using System.Text.RegularExpressions;
using Fluidics.Runs;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.New, "FluidStep", DefaultParameterSetName = nameof(Action))]
[OutputType(typeof(ProtocolRow))]
public sealed class NewFluidStepCommand : FluidCmdlet
{
    [Parameter(Position = 0, ParameterSetName = nameof(Action))]
    [ArgumentCompleter(typeof(RowDeviceCompleter))]
    public PSObject? Device { get; set; }

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Action))]
    [ArgumentCompleter(typeof(ActionCompleter))]
    public string Action { get; set; } = "";

    [Parameter(Position = 2, ParameterSetName = nameof(Action))]
    [CellValue]
    public CellValue? Value { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(ScriptBlock))]
    public ScriptBlock? ScriptBlock { get; set; }

    [Parameter]
    [CellValue]
    public CellValue? At { get; set; }

    [Parameter]
    public string Note { get; set; } = "";

    [Parameter(ParameterSetName = nameof(Action))]
    [CellValue]
    public CellValue? Timeout { get; set; }

    private protected override void Process()
    {
        var (device, action, value) = ScriptBlock is null
            ? (NameOf(Device), Action, $"{Value}")
            : ("", RowWords.Script, Regex.Replace(ScriptBlock.ToString(), @"\s+", " "));
        var row = new ProtocolRow(0, $"{At}", device, action, value, Note ?? "")
        {
            Timeout = $"{Timeout}",
            Script = ScriptBlock,
        };

        WriteObject(ProtocolSheet.ReadAlone(row));
    }

    private static string NameOf(PSObject? given) =>
        TypedText.Unwrap(given) switch
        {
            null => "",
            FluidRoute route => route.Name,
            string name => name,
            _ => DeviceLookup.Reference(given).ToString(),
        };
}
