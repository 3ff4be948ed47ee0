using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.New, "SequencerStep", DefaultParameterSetName = nameof(Wait))]
[OutputType(typeof(SequencerStep))]
public sealed class NewSequencerStepCommand : FluidCmdlet
{
    private const string IfValue = "IfValue";
    private const string IfOther = "IfOther";

    [Parameter]
    public string? Label { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Wait))]
    [Duration]
    public Duration? Wait { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Valve))]
    [AllowEmptyCollection]
    [NumberList]
    public Number[]? Valve { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Command))]
    [AllowEmptyString]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? SerialNumber { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Command))]
    [AllowEmptyString]
    [ArgumentCompleter(typeof(StepCommandCompleter))]
    public string? Command { get; set; }

    [Parameter(ParameterSetName = nameof(Command))]
    [TextList]
    public string[]? Argument { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Goto))]
    [AllowEmptyString]
    public string? Goto { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Goto))]
    [Number]
    public Number? Count { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = IfValue), Parameter(Mandatory = true, ParameterSetName = IfOther)]
    [AllowEmptyString]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? If { get; set; }

    [Parameter(ParameterSetName = IfValue), Parameter(ParameterSetName = IfOther)]
    [Number]
    public Number? Index { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = IfValue), Parameter(Mandatory = true, ParameterSetName = IfOther)]
    [Choice]
    public SequencerOperator Operator { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = IfValue)]
    [Number]
    public Number? Value { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = IfOther)]
    [AllowEmptyString]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? Other { get; set; }

    [Parameter(ParameterSetName = IfOther)]
    [Number]
    public Number? OtherIndex { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = IfValue), Parameter(Mandatory = true, ParameterSetName = IfOther)]
    [AllowEmptyString]
    public string? Then { get; set; }

    [Parameter(ParameterSetName = IfValue), Parameter(ParameterSetName = IfOther)]
    public string? Else { get; set; }

    [Parameter(ParameterSetName = IfValue), Parameter(ParameterSetName = IfOther)]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Channel))]
    [Number]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number? Channel { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Channel))]
    [Choice]
    public SequencerState State { get; set; }

    private protected override void Process()
    {
        var fields = new StepFields();
        foreach (var key in StepFields.Keys.Where(IsBound))
        {
            fields.Set(key, [.. TypedText.Items(MyInvocation.BoundParameters[key]).Select(TypedText.Of)]);
        }

        // A bad step leaves $null in its place, so that the list it was meant for cannot be uploaded with a step
        // missing.
        SequencerStep? step = null;
        Try(() => step = fields.ToStep());
        WriteObject(step);
    }
}
