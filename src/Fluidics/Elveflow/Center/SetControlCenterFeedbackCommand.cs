using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Set, "ControlCenterFeedback", SupportsShouldProcess = true)]
[OutputType(typeof(ElveflowResult))]
public sealed class SetControlCenterFeedbackCommand : ChangeCmdlet<ControlCenter>
{
    [Parameter(Mandatory = true, Position = 1)]
    [AllowEmptyString]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string SerialNumber { get; set; } = "";

    [Parameter(Mandatory = true, Position = 2)]
    [AllowEmptyString]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string Source { get; set; } = "";

    [Parameter]
    [Number]
    public Number? Index { get; set; }

    [Parameter]
    [Number]
    public Number? Mode { get; set; }

    private protected override PlannedChange Plan(ControlCenter device)
    {
        var (index, mode) = (Index?.ToInteger(nameof(Index)) ?? 0, Mode?.ToInteger(nameof(Mode)) ?? 1);
        var request = ControlCenter.FeedbackWrite(SerialNumber, Source, index, mode);
        ElveflowResult? result = null;
        return new($"Feed {request.SerialNumber} from the sensor of {request.Arguments[1]} ({request.Text})", () =>
            result = device.SetFeedback(SerialNumber, Source, index, mode, Cancel)
        )
        {
            Report = () => result,
        };
    }
}
