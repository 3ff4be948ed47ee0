using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "SequencerProgram")]
[OutputType(typeof(SequencerRow))]
public sealed class GetSequencerProgramCommand : ChannelQueryCmdlet
{
    private protected override object? Query(ControlCenter device) => device.GetPrograms(Channels(), Cancel);
}
