using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsCommon.Get, "SequencerError")]
[OutputType(typeof(SequencerError))]
public sealed class GetSequencerErrorCommand : ChannelQueryCmdlet
{
    private protected override object? Query(ControlCenter device) =>
        device.GetSequencerErrors(Channels(allByDefault: true), Cancel);
}
