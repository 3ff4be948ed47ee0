using Fluidics.Elveflow;

namespace Fluidics.Commands;

// A line that PowerShell refuses to bind leaves no trace in a list of steps. So nothing is mandatory and there are no
// parameter sets: the cmdlet itself finds what is missing, misspelt or does not belong together.
[Cmdlet(VerbsCommon.New, "SequencerStep")]
[OutputType(typeof(SequencerStep))]
public sealed class NewSequencerStepCommand : FluidCmdlet
{
    [Parameter]
    public string? Label { get; set; }

    [Parameter]
    [Duration]
    public Duration? Wait { get; set; }

    [Parameter]
    [NumberList]
    public Number[]? Valve { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? SerialNumber { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(StepCommandCompleter))]
    public string? Command { get; set; }

    [Parameter]
    [TextList]
    public string[]? Argument { get; set; }

    [Parameter]
    public string? Goto { get; set; }

    [Parameter]
    [Number]
    public Number? Count { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? If { get; set; }

    [Parameter]
    [Number]
    public Number? Index { get; set; }

    [Parameter]
    [Choice]
    public SequencerOperator Operator { get; set; }

    [Parameter]
    [Number]
    public Number? Value { get; set; }

    [Parameter]
    [ArgumentCompleter(typeof(ModuleCompleter))]
    public string? Other { get; set; }

    [Parameter]
    [Number]
    public Number? OtherIndex { get; set; }

    [Parameter]
    public string? Then { get; set; }

    [Parameter]
    public string? Else { get; set; }

    [Parameter]
    [Duration]
    public Duration? Timeout { get; set; }

    [Parameter]
    [Number]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number? Channel { get; set; }

    [Parameter]
    [Choice]
    public SequencerState State { get; set; }

    [Parameter(ValueFromRemainingArguments = true)]
    public PSObject[]? Unknown { get; set; }

    // A bad step leaves $null in its place, so that the list it was meant for cannot be uploaded with a step missing.
    private protected override void Process()
    {
        SequencerStep? step = null;
        Try(() => step = Read());
        WriteObject(step);
    }

    private SequencerStep Read()
    {
        if (IsBound(nameof(Unknown)))
        {
            throw Require.Invalid(
                $"{Require.Quote(TypedText.Of(Unknown?.FirstOrDefault()))} is no parameter of New-SequencerStep, "
                    + $"and follows none. The parameters are {string.Join(", ", StepFields.Keys)}."
            );
        }

        var fields = new StepFields();
        foreach (var key in StepFields.Keys.Where(IsBound))
        {
            fields.Set(key, [.. TypedText.Items(MyInvocation.BoundParameters[key]).Select(TypedText.Of)]);
        }

        return fields.ToStep();
    }
}
