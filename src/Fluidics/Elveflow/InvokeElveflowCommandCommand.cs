using Fluidics.Elveflow;
using Fluidics.Lines;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "ElveflowCommand", SupportsShouldProcess = true)]
[OutputType(typeof(ElveflowResult))]
public sealed class InvokeElveflowCommandCommand : ActionCmdlet<ElveflowDevice>
{
    private bool _isSerialNumberGiven;

    [Parameter(Mandatory = true, Position = 1)]
    [AllowEmptyString]
    public string Command { get; set; } = "";

    [Parameter(Position = 2)]
    [TextList]
    public string[]? Argument { get; set; }

    [Parameter]
    public SwitchParameter Write { get; set; }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? SerialNumber { get; set; }

    private protected override void Begin()
    {
        _isSerialNumberGiven = IsBound(nameof(SerialNumber));
        if (_isSerialNumberGiven && SerialNumber is null)
        {
            throw Require.Invalid(
                "SerialNumber is $null. Check the variable; leave -SerialNumber out to mean the device itself."
            );
        }
    }

    private protected override PlannedChange Plan(ElveflowDevice device)
    {
        // A piped device brings its own serial number, which names no module.
        var module =
            !_isSerialNumberGiven && (SerialNumber is "" || SerialNumber == device.SerialNumber) ? null : SerialNumber;
        var request = device.Prepare(Command, Write, Argument ?? [], module);
        ElveflowResult? result = null;
        var danger = request.Command == "EEPRS" && Write ? SaveSequencerProgramCommand.Danger : null;
        var warning = request.ExpectsReply || module is not null ? null : device.RestartNotice;
        return new(
            $"Send {request.Text}",
            () => result = device.Invoke(Command, Write, Argument ?? [], module, Cancel),
            danger,
            warning
        )
        {
            IsQuery = request.Effect == Effect.Query,
            Report = () => request.ExpectsReply ? result : null,
        };
    }
}
