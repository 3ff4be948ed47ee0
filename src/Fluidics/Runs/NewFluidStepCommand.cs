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
            ? (NameOf(Device), Action, LostUnits.Read(Value?.Given, nameof(Value)))
            : ("", RowWords.Script, Regex.Replace(ScriptBlock.ToString(), @"\s+", " "));
        RequireFit(device, action);
        var row = new ProtocolRow(0, LostUnits.Read(At?.Given, nameof(At)), device, action, value, Note ?? "")
        {
            Timeout = LostUnits.Read(Timeout?.Given, nameof(Timeout)),
            Script = ScriptBlock,
        };

        WriteObject(ProtocolSheet.ReadAlone(row));
    }

    private void RequireFit(string device, string action)
    {
        // New-FluidStep Wait 5min would otherwise be the action 5min of a device named Wait.
        var word = RowWords.All.FirstOrDefault(known => RowReader.IsAction(device, known));
        if (word is not null && RowWords.NeedsNoDevice(word) && !RowReader.IsAction(action.Trim()))
        {
            throw Require.Invalid(
                $"{word} is an action with no device, so name the parameters: "
                    + $"-Action {word} -Value {Require.Quote(action)}."
            );
        }

        var takesTimeout = RowReader.IsAction(action, RowWords.Prompt) || RowReader.IsAction(action, RowWords.WaitFor);
        if ($"{Timeout}".Length > 0 && !takesTimeout)
        {
            throw Require.Invalid("Only Prompt and WaitFor have a Timeout. Leave -Timeout out.");
        }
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
