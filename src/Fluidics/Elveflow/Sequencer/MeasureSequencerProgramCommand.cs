using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "SequencerProgram")]
[OutputType(typeof(SequencerRunTime))]
public sealed class MeasureSequencerProgramCommand : StepListCmdlet
{
    [Parameter]
    [Number]
    [ArgumentCompleter(typeof(ChannelCompleter))]
    public Number? Channel { get; set; }

    private protected override void Use(SequencerProgram program)
    {
        var channel = ChannelList.One(Channel);
        var time = program.Measure(channel);
        foreach (var problem in program.Check(null, channel).Where(problem => problem.Code == "NestedGoto"))
        {
            WriteWarning($"{problem} The times follow the manual.");
        }

        WriteObject(time);
    }
}
