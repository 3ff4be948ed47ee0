using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "SequencerStatus")]
[OutputType(typeof(SequencerStatus))]
public sealed class GetSequencerStatusCommand : ChannelQueryCmdlet
{
    private protected override object? Query(ControlCenter device) =>
        device.GetSequencerStatus(Channels(allByDefault: true), Cancel);
}
