using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Start, "Sequencer", SupportsShouldProcess = true)]
[OutputType(typeof(SequencerStatus))]
public sealed class StartSequencerCommand : ChannelChangeCmdlet
{
    private protected override PlannedChange Plan(ControlCenter device)
    {
        var channels = Channels();
        return new(new SequencerStart($"Start {ChannelList.Describe(channels)}", channels))
        {
            Report = () => device.GetSequencerStatus(channels, Cancel),
        };
    }
}
