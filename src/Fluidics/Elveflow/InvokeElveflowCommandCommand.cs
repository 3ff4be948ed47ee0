using Fluidics.Elveflow;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ElveflowCommand", SupportsShouldProcess = true)]
[OutputType(typeof(ElveflowResult))]
public sealed class InvokeElveflowCommandCommand : ActionCmdlet<ElveflowDevice>
{
    [Parameter(Mandatory = true, Position = 1)]
    [AllowEmptyString]
    public string Command { get; set; } = "";

    [Parameter(Position = 2)]
    [TextList]
    public string[]? Argument { get; set; }

    [Parameter]
    public SwitchParameter Write { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? SerialNumber { get; set; }

    private protected override Change Plan(ElveflowDevice device)
    {
        var request = device.Prepare(Command, Write, Argument ?? [], SerialNumber);
        ElveflowResult? result = null;
        return new($"Send {request.Text}", () => result = device.Invoke(Command, Write, Argument ?? [], SerialNumber, Cancel))
        {
            IsQuery = request.Effect == Effect.Query,
            Danger = request.Command == "EEPRS" && Write ? "This overwrites the program that is stored in EEPROM." : null,
            Warning = request.ExpectsReply || SerialNumber is not null ? null : device.RestartNotice,
            Report = () => request.ExpectsReply ? result : null,
        };
    }
}
