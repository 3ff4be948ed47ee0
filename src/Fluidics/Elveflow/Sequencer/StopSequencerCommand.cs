using Fluidics.Elveflow;

namespace Fluidics.Commands;

[Cmdlet(VerbsLifecycle.Stop, "Sequencer", SupportsShouldProcess = true, ConfirmImpact = ConfirmImpact.None)]
[OutputType(typeof(SequencerStatus))]
public sealed class StopSequencerCommand : ChannelChangeCmdlet
{
    private protected override Change Plan(ControlCenter device)
    {
        var channels = Channels(allByDefault: true);
        return ForChannels(device, "Stop", channels, () => device.StopSequencer(channels, Cancel));
    }
}
